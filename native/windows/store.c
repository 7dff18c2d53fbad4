// The Windows certificate store, and one key in it, through CryptoAPI or CNG. Each function is a thin call into the
// system; electron/engine/keys/system/addon.ts describes them. A failure is an Error whose `code` is the system's.
#define NAPI_VERSION 8
#include <windows.h>

#include <ncrypt.h>
#include <node_api.h>
#include <stdbool.h>
#include <wincrypt.h>

/** Room for the output of a 16384-bit RSA key. */
enum { OUTPUT_SIZE = 2048, MAX_TEXT = 1025, MAX_ARGUMENTS = 4 };

/** A process opens one key, and the provider forgets its PIN when the process ends. */
static struct {
  /** A CryptoAPI provider, or a CNG key. */
  HCRYPTPROV_OR_NCRYPT_KEY_HANDLE handle;
  /** AT_KEYEXCHANGE, AT_SIGNATURE or CERT_NCRYPT_KEY_SPEC. */
  DWORD spec;
  /** For every CNG call. */
  DWORD flags;
} key;

typedef struct {
  napi_env env;
  napi_value values[MAX_ARGUMENTS];
} arguments;

static arguments arguments_of(napi_env env, napi_callback_info info) {
  arguments given = {.env = env};
  size_t count = MAX_ARGUMENTS;
  napi_get_cb_info(env, info, &count, given.values, NULL, NULL);
  return given;
}

static DWORD number_at(const arguments *given, int index) {
  uint32_t value = 0;
  napi_get_value_uint32(given->env, given->values[index], &value);
  return value;
}

static CRYPT_DATA_BLOB bytes_at(const arguments *given, int index) {
  void *data = NULL;
  size_t size = 0;
  napi_get_buffer_info(given->env, given->values[index], &data, &size);
  return (CRYPT_DATA_BLOB){(DWORD)size, data};
}

static void text_at(const arguments *given, int index, WCHAR text[MAX_TEXT]) {
  text[0] = 0;
  napi_get_value_string_utf16(given->env, given->values[index], (char16_t *)text, MAX_TEXT, NULL);
}

static napi_value make_number(napi_env env, DWORD number) {
  napi_value value;
  napi_create_uint32(env, number, &value);
  return value;
}

static napi_value make_bytes(napi_env env, const BYTE *data, DWORD size) {
  napi_value value;
  napi_create_buffer_copy(env, size, data, NULL, &value);
  return value;
}

static napi_value make_text(napi_env env, const WCHAR *text) {
  napi_value value;
  napi_create_string_utf16(env, (const char16_t *)(text ? text : L""), NAPI_AUTO_LENGTH, &value);
  return value;
}

static napi_value fail(napi_env env, const WCHAR *step, DWORD status) {
  napi_value error;
  napi_create_error(env, NULL, make_text(env, step), &error);
  napi_set_named_property(env, error, "code", make_number(env, status));
  napi_throw(env, error);
  return NULL;
}

/** Some providers fail without setting an error. */
static DWORD status_of(BOOL succeeded) {
  if (succeeded) return ERROR_SUCCESS;
  DWORD status = GetLastError();
  return status ? status : (DWORD)NTE_FAIL;
}

/** Gives the output, and wipes it: it may be a content key. */
static napi_value conclude(napi_env env, const WCHAR *step, DWORD status, BYTE output[OUTPUT_SIZE], DWORD size) {
  napi_value result = status ? fail(env, step, status) : make_bytes(env, output, size);
  SecureZeroMemory(output, OUTPUT_SIZE);
  return result;
}

static HCERTSTORE open_store(const WCHAR *name) {
  return CertOpenStore(CERT_STORE_PROV_SYSTEM_W, 0, 0, CERT_SYSTEM_STORE_CURRENT_USER | CERT_STORE_READONLY_FLAG, name);
}

/** Where a certificate's key is, or NULL if it has none. This asks no provider. Free it with LocalFree. */
static CRYPT_KEY_PROV_INFO *key_info_of(PCCERT_CONTEXT certificate) {
  DWORD size = 0;
  if (!CertGetCertificateContextProperty(certificate, CERT_KEY_PROV_INFO_PROP_ID, NULL, &size)) return NULL;
  CRYPT_KEY_PROV_INFO *info = LocalAlloc(LPTR, size);
  if (info && CertGetCertificateContextProperty(certificate, CERT_KEY_PROV_INFO_PROP_ID, info, &size)) return info;
  LocalFree(info);
  return NULL;
}

static napi_value list(napi_env env, napi_callback_info call) {
  arguments given = arguments_of(env, call);
  WCHAR name[MAX_TEXT];
  text_at(&given, 0, name);
  napi_value entries, entry;
  napi_create_array(env, &entries);
  HCERTSTORE store = open_store(name);
  DWORD status = status_of(store != NULL);
  if (status) return status == ERROR_FILE_NOT_FOUND ? entries : fail(env, L"CertOpenStore", status);

  uint32_t count = 0;
  for (PCCERT_CONTEXT one = NULL; (one = CertEnumCertificatesInStore(store, one)) != NULL;) {
    CRYPT_KEY_PROV_INFO *info = key_info_of(one);
    napi_create_object(env, &entry);
    napi_set_named_property(env, entry, "der", make_bytes(env, one->pbCertEncoded, one->cbCertEncoded));
    if (info) napi_set_named_property(env, entry, "provider", make_text(env, info->pwszProvName));
    napi_set_element(env, entries, count++, entry);
    LocalFree(info);
  }
  CertCloseStore(store, 0);
  return entries;
}

static DWORD acquire(PCCERT_CONTEXT certificate, const CRYPT_KEY_PROV_INFO *info, bool is_gost, bool silent) {
  DWORD machine = info->dwFlags & CRYPT_MACHINE_KEYSET;
  key.flags = silent ? NCRYPT_SILENT_FLAG : 0;
  if (info->dwProvType == 0) {
    NCRYPT_PROV_HANDLE provider;
    if (NCryptOpenStorageProvider(&provider, info->pwszProvName, 0)) return NTE_PROV_DLL_NOT_FOUND;
    DWORD legacy_spec = info->dwKeySpec == CERT_NCRYPT_KEY_SPEC ? 0 : info->dwKeySpec;
    DWORD flags = key.flags | (machine ? NCRYPT_MACHINE_KEY_FLAG : 0);
    key.spec = CERT_NCRYPT_KEY_SPEC;
    return NCryptOpenKey(provider, &key.handle, info->pwszContainerName, legacy_spec, flags);
  }
  if (is_gost) {
    DWORD flags = machine | (silent ? CRYPT_SILENT : 0);
    key.spec = info->dwKeySpec;
    return status_of(
        CryptAcquireContextW(&key.handle, info->pwszContainerName, info->pwszProvName, info->dwProvType, flags));
  }
  // CNG opens the keys of Microsoft's older providers too, some of which have no SHA-2 of their own.
  DWORD flags = CRYPT_ACQUIRE_PREFER_NCRYPT_KEY_FLAG | (silent ? CRYPT_ACQUIRE_SILENT_FLAG : 0);
  BOOL must_free;
  return status_of(CryptAcquireCertificatePrivateKey(certificate, flags, NULL, &key.handle, &key.spec, &must_free));
}

static DWORD set_pin(const WCHAR *pin) {
  DWORD status;
  if (key.spec == CERT_NCRYPT_KEY_SPEC) {
    DWORD size = (lstrlenW(pin) + 1) * sizeof *pin;
    status = NCryptSetProperty(key.handle, NCRYPT_PIN_PROPERTY, (BYTE *)pin, size, 0);
  } else {
    char narrow[4 * MAX_TEXT] = "";
    WideCharToMultiByte(CP_ACP, 0, pin, -1, narrow, sizeof narrow, NULL, NULL);
    DWORD parameter = key.spec == AT_SIGNATURE ? PP_SIGNATURE_PIN : PP_KEYEXCHANGE_PIN;
    status = status_of(CryptSetProvParam(key.handle, parameter, (BYTE *)narrow, 0));
    SecureZeroMemory(narrow, sizeof narrow);
  }
  bool has_no_pins = status == (DWORD)NTE_BAD_TYPE || status == (DWORD)NTE_NOT_SUPPORTED ||
                     status == (DWORD)E_NOTIMPL || status == ERROR_INVALID_PARAMETER;
  return has_no_pins ? ERROR_SUCCESS : status;
}

static napi_value open_key(napi_env env, napi_callback_info call) {
  arguments given = arguments_of(env, call);
  CRYPT_HASH_BLOB thumbprint = bytes_at(&given, 0);
  bool is_gost = false;
  napi_get_value_bool(env, given.values[1], &is_gost);
  WCHAR pin[MAX_TEXT];
  text_at(&given, 2, pin);

  HCERTSTORE store = open_store(L"MY");
  PCCERT_CONTEXT certificate =
      store ? CertFindCertificateInStore(store, X509_ASN_ENCODING, 0, CERT_FIND_SHA1_HASH, &thumbprint, NULL) : NULL;
  CRYPT_KEY_PROV_INFO *info = certificate ? key_info_of(certificate) : NULL;
  DWORD status = info ? acquire(certificate, info, is_gost, pin[0] != 0) : (DWORD)CRYPT_E_NO_KEY_PROPERTY;
  if (!status && pin[0]) status = set_pin(pin);
  SecureZeroMemory(pin, sizeof pin);
  LocalFree(info);
  if (certificate) CertFreeCertificateContext(certificate);
  if (store) CertCloseStore(store, 0);
  if (status) return fail(env, L"opening the key", status);
  return make_text(env, key.spec == CERT_NCRYPT_KEY_SPEC ? L"cng" : L"cryptoapi");
}

static napi_value close_key(napi_env env, napi_callback_info call) {
  if (key.handle && key.spec == CERT_NCRYPT_KEY_SPEC) NCryptFreeObject(key.handle);
  else if (key.handle) CryptReleaseContext(key.handle, 0);
  key.handle = 0;
  return NULL;
}

static napi_value cryptoapi_sign(napi_env env, napi_callback_info call) {
  arguments given = arguments_of(env, call);
  BYTE output[OUTPUT_SIZE];
  DWORD size = sizeof output;
  HCRYPTHASH hash = 0;
  DWORD status = status_of(CryptCreateHash(key.handle, number_at(&given, 0), 0, 0, &hash) &&
                           CryptSetHashParam(hash, HP_HASHVAL, bytes_at(&given, 1).pbData, 0) &&
                           CryptSignHashW(hash, key.spec, NULL, 0, output, &size));
  if (hash) CryptDestroyHash(hash);
  return conclude(env, L"CryptSignHash", status, output, size);
}

static napi_value cryptoapi_decrypt(napi_env env, napi_callback_info call) {
  arguments given = arguments_of(env, call);
  CRYPT_DATA_BLOB input = bytes_at(&given, 1);
  BYTE output[OUTPUT_SIZE];
  if (input.cbData > sizeof output) return fail(env, L"CryptDecrypt", NTE_BAD_LEN);
  CopyMemory(output, input.pbData, input.cbData);
  DWORD size = input.cbData;
  HCRYPTKEY user_key = 0;
  DWORD status = status_of(CryptGetUserKey(key.handle, key.spec, &user_key) &&
                           CryptDecrypt(user_key, 0, TRUE, number_at(&given, 0), output, &size));
  if (user_key) CryptDestroyKey(user_key);
  return conclude(env, L"CryptDecrypt", status, output, size);
}

static napi_value cng_sign(napi_env env, napi_callback_info call) {
  arguments given = arguments_of(env, call);
  DWORD padding = number_at(&given, 0);
  WCHAR digest[MAX_TEXT];
  text_at(&given, 1, digest);
  BCRYPT_PKCS1_PADDING_INFO pkcs1 = {digest};
  BCRYPT_PSS_PADDING_INFO pss = {digest, number_at(&given, 2)};
  void *info = padding == BCRYPT_PAD_PSS ? (void *)&pss : padding == BCRYPT_PAD_PKCS1 ? &pkcs1 : NULL;
  CRYPT_DATA_BLOB hash = bytes_at(&given, 3);
  BYTE output[OUTPUT_SIZE];
  DWORD size = 0;
  DWORD status =
      NCryptSignHash(key.handle, info, hash.pbData, hash.cbData, output, sizeof output, &size, padding | key.flags);
  return conclude(env, L"NCryptSignHash", status, output, size);
}

static napi_value cng_decrypt(napi_env env, napi_callback_info call) {
  arguments given = arguments_of(env, call);
  DWORD padding = number_at(&given, 0);
  WCHAR digest[MAX_TEXT];
  text_at(&given, 1, digest);
  CRYPT_DATA_BLOB label = bytes_at(&given, 2), input = bytes_at(&given, 3);
  BCRYPT_OAEP_PADDING_INFO oaep = {digest, label.cbData ? label.pbData : NULL, label.cbData};
  BYTE output[OUTPUT_SIZE];
  DWORD size = 0;
  DWORD status = NCryptDecrypt(key.handle, input.pbData, input.cbData, padding == BCRYPT_PAD_OAEP ? &oaep : NULL,
                               output, sizeof output, &size, padding | key.flags);
  return conclude(env, L"NCryptDecrypt", status, output, size);
}

static napi_value cng_agree(napi_env env, napi_callback_info call) {
  arguments given = arguments_of(env, call);
  CRYPT_DATA_BLOB blob = bytes_at(&given, 0);
  NCRYPT_PROV_HANDLE provider = 0;
  NCRYPT_KEY_HANDLE peer = 0;
  NCRYPT_SECRET_HANDLE secret = 0;
  BYTE output[OUTPUT_SIZE];
  DWORD size = 0;
  DWORD status =
      NCryptGetProperty(key.handle, NCRYPT_PROVIDER_HANDLE_PROPERTY, (BYTE *)&provider, sizeof provider, &size, 0);
  if (!status) status = NCryptImportKey(provider, 0, BCRYPT_ECCPUBLIC_BLOB, NULL, &peer, blob.pbData, blob.cbData, 0);
  if (!status) status = NCryptSecretAgreement(key.handle, peer, &secret, key.flags);
  // BCRYPT_KDF_RAW_SECRET, which older headers lack.
  if (!status) status = NCryptDeriveKey(secret, L"TRUNCATE", NULL, output, sizeof output, &size, 0);
  if (secret) NCryptFreeObject(secret);
  if (peer) NCryptFreeObject(peer);
  if (provider) NCryptFreeObject(provider);
  return conclude(env, L"NCryptSecretAgreement", status, output, size);
}

static napi_value local_drives(napi_env env, napi_callback_info call) {
  napi_value roots;
  napi_create_array(env, &roots);
  uint32_t count = 0;
  for (WCHAR root[] = L"C:\\"; root[0] <= L'Z'; root[0]++) {
    UINT type = GetDriveTypeW(root);
    if (type == DRIVE_REMOVABLE || type == DRIVE_FIXED) napi_set_element(env, roots, count++, make_text(env, root));
  }
  return roots;
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor properties[] = {
      {.utf8name = "list", .method = list, .attributes = napi_enumerable},
      {.utf8name = "open", .method = open_key, .attributes = napi_enumerable},
      {.utf8name = "close", .method = close_key, .attributes = napi_enumerable},
      {.utf8name = "cryptoApiSign", .method = cryptoapi_sign, .attributes = napi_enumerable},
      {.utf8name = "cryptoApiDecrypt", .method = cryptoapi_decrypt, .attributes = napi_enumerable},
      {.utf8name = "cngSign", .method = cng_sign, .attributes = napi_enumerable},
      {.utf8name = "cngDecrypt", .method = cng_decrypt, .attributes = napi_enumerable},
      {.utf8name = "cngAgree", .method = cng_agree, .attributes = napi_enumerable},
      {.utf8name = "localDrives", .method = local_drives, .attributes = napi_enumerable},
  };
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
  return exports;
}
