/*
 * Puts a certificate into one of the user's stores, as a provider's own tool would.
 *
 * Usage: enrol STORE CERTIFICATE.der [PROVIDER TYPE CONTAINER [PRIVATEKEYBLOB]]
 * With a blob, the container is made and the key is imported into it.
 */
#include <windows.h>

#include <stdio.h>
#include <wincrypt.h>

static void need(BOOL holds, const char *step) {
  if (holds) return;
  fprintf(stderr, "%s: 0x%lx\n", step, GetLastError());
  exit(1);
}

static CRYPT_DATA_BLOB read_file(const WCHAR *path) {
  enum { ROOM = 16384 };
  FILE *file = _wfopen(path, L"rb");
  need(file != NULL, "opening a file");
  BYTE *data = malloc(ROOM);
  return (CRYPT_DATA_BLOB){fread(data, 1, ROOM, file), data};
}

static void import_key(const CRYPT_KEY_PROV_INFO *info, CRYPT_DATA_BLOB blob) {
  HCRYPTPROV provider;
  HCRYPTKEY key;
  need(CryptAcquireContextW(&provider, info->pwszContainerName, info->pwszProvName, info->dwProvType, CRYPT_NEWKEYSET),
       "making the container");
  need(CryptImportKey(provider, blob.pbData, blob.cbData, 0, 0, &key), "importing the key");
  CryptDestroyKey(key);
  CryptReleaseContext(provider, 0);
}

int wmain(int count, WCHAR **arguments) {
  CRYPT_DATA_BLOB der = read_file(arguments[2]);
  PCCERT_CONTEXT certificate = CertCreateCertificateContext(X509_ASN_ENCODING, der.pbData, der.cbData);
  need(certificate != NULL, "reading the certificate");
  if (count > 3) {
    CRYPT_KEY_PROV_INFO info = {arguments[5], arguments[3], _wtoi(arguments[4]), .dwKeySpec = AT_KEYEXCHANGE};
    if (count > 6) import_key(&info, read_file(arguments[6]));
    need(CertSetCertificateContextProperty(certificate, CERT_KEY_PROV_INFO_PROP_ID, 0, &info), "linking the key");
  }
  HCERTSTORE store = CertOpenSystemStoreW(0, arguments[1]);
  need(store && CertAddCertificateContextToStore(store, certificate, CERT_STORE_ADD_REPLACE_EXISTING, NULL), "adding");
  return !CertCloseStore(store, 0);
}
