/*
 * A CryptoAPI provider for tests. It signs as CryptoPro's headers and clients say that its provider does, and OpenSSL
 * does the mathematics. It uses the test token's folder (gost-token/device.c), where a container is a file with a key
 * in PKCS #8, and `dialog` is what the user types when asked for the PIN. Without that file, the user cancels.
 */
#include "token.h"

#include <windows.h>

#include <stdio.h>
#include <wincrypt.h>

#define EXPORT __declspec(dllexport) BOOL WINAPI
#define DEMAND(condition, error) \
  if (!(condition)) return SetLastError(error), FALSE

typedef struct {
  DWORD version;
  void *callbacks[2];
  DWORD type;
} ProviderTable;

static const struct { DWORD type; ALG_ID hash; DWORD hash_size; } TYPES[] = {
    {75, 0x801E, 32}, {80, 0x8021, 32}, {81, 0x8022, 64}};

static BYTE key[512], hash[64];
static size_t key_size, kind;
static bool silent, authenticated;

static BOOL present_pin(const char *typed) {
  char pin[256];
  snprintf(pin, sizeof pin, "%s", typed);
  trace("PIN");
  authenticated = strcmp(pin, setting("pin", "")) == 0;
  DEMAND(authenticated, SCARD_W_WRONG_CHV);
  return TRUE;
}

static BOOL ask_for_pin(void) {
  DEMAND(!silent, NTE_SILENT_CONTEXT);
  trace("dialog");
  const char *typed = setting("dialog", NULL);
  DEMAND(typed, SCARD_W_CANCELLED_BY_USER);
  return present_pin(typed);
}

EXPORT CPAcquireContext(HCRYPTPROV *provider, const char *container, DWORD flags, const ProviderTable *table) {
  for (kind = 0; kind < COUNT(TYPES) && TYPES[kind].type != table->type;) kind++;
  DEMAND(kind < COUNT(TYPES), NTE_BAD_PROV_TYPE);
  FILE *file = fopen(device_path(container), "rb");
  DEMAND(file, NTE_BAD_KEYSET);
  key_size = fread(key, 1, sizeof key, file);
  fclose(file);
  silent = flags & CRYPT_SILENT;
  if (getenv("PECHAT_PIN")) store("leak", "", 0);
  *provider = 1;
  return TRUE;
}

EXPORT CPSetProvParam(HCRYPTPROV provider, DWORD parameter, const BYTE *value, DWORD flags) {
  DEMAND(parameter == PP_KEYEXCHANGE_PIN, NTE_BAD_TYPE);
  return present_pin((const char *)value);
}

EXPORT CPCreateHash(HCRYPTPROV provider, ALG_ID algorithm, HCRYPTKEY with, DWORD flags, HCRYPTHASH *handle) {
  DEMAND(algorithm == TYPES[kind].hash, NTE_BAD_ALGID);
  *handle = 1;
  return TRUE;
}

EXPORT CPSetHashParam(HCRYPTPROV provider, HCRYPTHASH handle, DWORD parameter, const BYTE *value, DWORD flags) {
  DEMAND(parameter == HP_HASHVAL, NTE_BAD_TYPE);
  memcpy(hash, value, TYPES[kind].hash_size);
  return TRUE;
}

EXPORT CPSignHash(HCRYPTPROV provider, HCRYPTHASH handle, DWORD spec, const WCHAR *description, DWORD flags,
                  BYTE *output, DWORD *size) {
  DWORD fault = trace(__func__);
  DEMAND(!fault, fault);
  DEMAND(spec == AT_KEYEXCHANGE, NTE_NO_KEY);
  if (!authenticated && !ask_for_pin()) return FALSE;
  Bytes signature = CHIP("sign", {key, key_size}, {hash, TYPES[kind].hash_size});
  DEMAND(signature.data && signature.size <= *size, NTE_FAIL);
  *size = signature.size;
  /* CryptoAPI gives a signature with its last byte first. */
  for (size_t index = 0; index < signature.size; index++) output[index] = signature.data[signature.size - 1 - index];
  if (setting("garbled", NULL)) output[0] ^= 1;
  return TRUE;
}

EXPORT CPDestroyHash(HCRYPTPROV provider, HCRYPTHASH handle) { return TRUE; }

EXPORT CPReleaseContext(HCRYPTPROV provider, DWORD flags) { return TRUE; }

/* CryptoAPI loads no provider that lacks one of these. */
#define REFUSED(name) \
  EXPORT name(void) { return SetLastError(NTE_NOT_SUPPORTED), FALSE; }
REFUSED(CPDecrypt) REFUSED(CPDeriveKey) REFUSED(CPDestroyKey) REFUSED(CPEncrypt) REFUSED(CPExportKey)
REFUSED(CPGenKey) REFUSED(CPGenRandom) REFUSED(CPGetHashParam) REFUSED(CPGetKeyParam) REFUSED(CPGetProvParam)
REFUSED(CPGetUserKey) REFUSED(CPHashData) REFUSED(CPHashSessionKey) REFUSED(CPImportKey) REFUSED(CPSetKeyParam)
REFUSED(CPVerifySignature)
