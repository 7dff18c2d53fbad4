// The passwords of PDFs that the user has given. They last until the window closes, and are never stored.

let passwords: string[] = [];

export function rememberPdfPassword(password: string | undefined): void {
  if (password) passwords = [password, ...passwords.filter((one) => one !== password)];
}

/** The latest first. */
export function givenPdfPasswords(): string[] {
  return [...passwords];
}

export function lastPdfPassword(): string | undefined {
  return passwords[0];
}
