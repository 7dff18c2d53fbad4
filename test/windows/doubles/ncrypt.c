/*
 * Stands in for ncrypt.dll, because Wine's keeps no keys. It has one provider, in which a key's name is the path of a
 * BCRYPT_RSAFULLPRIVATE_BLOB or BCRYPT_ECCPRIVATE_BLOB. Wine's BCrypt does the work.
 */
#include <windows.h>

#include <bcrypt.h>
#include <ncrypt.h>
#include <stdio.h>

enum { PROVIDER = 1 };

static BYTE private_blob[8192];
static ULONG private_size;

static SECURITY_STATUS outcome(NTSTATUS status) { return status ? NTE_INVALID_PARAMETER : ERROR_SUCCESS; }

static SECURITY_STATUS import(const WCHAR *name, const WCHAR *type, BYTE *blob, ULONG size, void *key) {
  BCRYPT_ALG_HANDLE algorithm;
  NTSTATUS status = BCryptOpenAlgorithmProvider(&algorithm, name, NULL, 0);
  return outcome(status ? status : BCryptImportKeyPair(algorithm, NULL, type, key, blob, size, 0));
}

SECURITY_STATUS WINAPI NCryptOpenStorageProvider(NCRYPT_PROV_HANDLE *provider, LPCWSTR name, DWORD flags) {
  *provider = PROVIDER;
  return wcscmp(name, MS_KEY_STORAGE_PROVIDER) == 0 ? ERROR_SUCCESS : NTE_FAIL;
}

SECURITY_STATUS WINAPI NCryptOpenKey(NCRYPT_PROV_HANDLE provider, NCRYPT_KEY_HANDLE *key, LPCWSTR name, DWORD spec,
                                     DWORD flags) {
  FILE *file = _wfopen(name, L"rb");
  if (!file) return NTE_BAD_KEYSET;
  private_size = fread(private_blob, 1, sizeof private_blob, file);
  fclose(file);
  if (memcmp(private_blob, "RSA3", 4) == 0)
    return import(BCRYPT_RSA_ALGORITHM, BCRYPT_RSAFULLPRIVATE_BLOB, private_blob, private_size, key);
  return import(BCRYPT_ECDSA_P256_ALGORITHM, BCRYPT_ECCPRIVATE_BLOB, private_blob, private_size, key);
}

SECURITY_STATUS WINAPI NCryptSetProperty(NCRYPT_HANDLE key, LPCWSTR name, PBYTE value, DWORD size, DWORD flags) {
  return NTE_NOT_SUPPORTED;
}

SECURITY_STATUS WINAPI NCryptGetProperty(NCRYPT_HANDLE key, LPCWSTR name, PBYTE value, DWORD room, DWORD *size,
                                         DWORD flags) {
  if (wcscmp(name, NCRYPT_PROVIDER_HANDLE_PROPERTY) != 0) return NTE_NOT_SUPPORTED;
  *(NCRYPT_PROV_HANDLE *)value = PROVIDER;
  *size = sizeof(NCRYPT_PROV_HANDLE);
  return ERROR_SUCCESS;
}

SECURITY_STATUS WINAPI NCryptSignHash(NCRYPT_KEY_HANDLE key, void *padding, PBYTE hash, DWORD hash_size, PBYTE output,
                                      DWORD room, DWORD *size, DWORD flags) {
  flags &= ~NCRYPT_SILENT_FLAG;
  return outcome(BCryptSignHash((void *)key, padding, hash, hash_size, output, room, size, flags));
}

SECURITY_STATUS WINAPI NCryptDecrypt(NCRYPT_KEY_HANDLE key, PBYTE input, DWORD input_size, void *padding, PBYTE output,
                                     DWORD room, DWORD *size, DWORD flags) {
  flags &= ~NCRYPT_SILENT_FLAG;
  return outcome(BCryptDecrypt((void *)key, input, input_size, padding, NULL, 0, output, room, size, flags));
}

SECURITY_STATUS WINAPI NCryptImportKey(NCRYPT_PROV_HANDLE provider, NCRYPT_KEY_HANDLE with, LPCWSTR type,
                                       NCryptBufferDesc *parameters, NCRYPT_KEY_HANDLE *key, PBYTE blob, DWORD size,
                                       DWORD flags) {
  return provider == PROVIDER ? import(BCRYPT_ECDH_P256_ALGORITHM, type, blob, size, key) : NTE_INVALID_HANDLE;
}

/* A stored ECDH key signs too, but BCrypt wants it imported anew for each algorithm. */
SECURITY_STATUS WINAPI NCryptSecretAgreement(NCRYPT_KEY_HANDLE key, NCRYPT_KEY_HANDLE peer,
                                             NCRYPT_SECRET_HANDLE *secret, DWORD flags) {
  BCRYPT_KEY_HANDLE own;
  ((BCRYPT_ECCKEY_BLOB *)private_blob)->dwMagic = BCRYPT_ECDH_PRIVATE_P256_MAGIC;
  SECURITY_STATUS status = import(BCRYPT_ECDH_P256_ALGORITHM, BCRYPT_ECCPRIVATE_BLOB, private_blob, private_size, &own);
  return status ? status : outcome(BCryptSecretAgreement(own, (void *)peer, (void *)secret, 0));
}

SECURITY_STATUS WINAPI NCryptDeriveKey(NCRYPT_SECRET_HANDLE secret, LPCWSTR kdf, NCryptBufferDesc *parameters,
                                       PBYTE output, DWORD room, DWORD *size, ULONG flags) {
  return outcome(BCryptDeriveKey((void *)secret, kdf, NULL, output, room, size, 0));
}

/* The process is short-lived. */
SECURITY_STATUS WINAPI NCryptFreeObject(NCRYPT_HANDLE object) { return ERROR_SUCCESS; }
