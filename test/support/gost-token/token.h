/*
 * A PKCS #11 module for tests. It behaves as the vendor's public sources say that a Rutoken ECP does, and
 * refuses whatever they do not describe. The device is the folder that GOST_TOKEN_FOLDER names: see device.c.
 */
#include <stdbool.h>
#include <stddef.h>

#ifdef _WIN32
/* The header declares every function as imported, and leaves the packing that Windows has to its user. */
#pragma push_macro("__declspec")
#undef __declspec
#define __declspec(attribute)
#pragma pack(push, 1)
#include <pkcs11.h>
#pragma pack(pop)
#pragma pop_macro("__declspec")
#else
#include <pkcs11.h>
#endif

#define CKK_GOSTR3410_512 0xD4321003
#define CKK_KUZNYECHIK 0xD4321004
#define CKK_MAGMA 0xD4321005
#define CKK_KUZNYECHIK_TWIN 0xD4321006
#define CKK_MAGMA_TWIN 0xD4321007
#define CKM_GOSTR3410_512_KEY_PAIR_GEN 0xD4321005
#define CKM_GOSTR3410_512 0xD4321006
#define CKM_GOSTR3410_12_DERIVE 0xD4321007
#define CKM_GOSTR3411_12_256 0xD4321012
#define CKM_GOSTR3411_12_512 0xD4321013
#define CKD_KDF_4357 0xD4321025
#define CKM_KUZNYECHIK_KEXP_15_WRAP 0xD432102B
#define CKM_MAGMA_KEXP_15_WRAP 0xD432102C
#define CKM_GOST_KEG 0xD4321039

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define REQUIRE(condition, error) \
  if (!(condition)) return error
#define TRY(call)                            \
  do {                                       \
    CK_RV outcome = (call);                  \
    if (outcome != CKR_OK) return outcome;   \
  } while (0)

/* Begins a function of the session `handle`, which it names `session`. */
#define ENTER(handle) \
  Session *session;   \
  TRY(enter(__func__, handle, &session))

typedef struct { const CK_BYTE *data; size_t size; } Bytes;

/* Attributes one after another, each as its type, its size and its value. */
typedef struct { size_t size; CK_BYTE data[8192]; } Object;

typedef struct {
  bool open;
  long insertion;
  CK_OBJECT_HANDLE found[256];
  size_t found_count, found_next;
  enum { IDLE, SIGNING, DIGESTING, ENCRYPTING } operation;
  CK_MECHANISM_TYPE mechanism;
  Object key;
  bool awaits_pin;
  CK_BYTE iv[8];
  CK_BYTE *stream;
  size_t stream_size;
} Session;

/* device.c */
const char *device_path(const char *name);
const char *setting(const char *name, const char *otherwise);
long number(const char *name, long otherwise);
void store(const char *name, const void *data, size_t size);
void store_number(const char *name, long value);
CK_RV trace(const char *function);
Bytes text(const char *string);
Bytes chip(const char *operation, size_t count, const Bytes *arguments);
#define CHIP(operation, ...) chip(operation, COUNT(((Bytes[]){__VA_ARGS__})), (Bytes[]){__VA_ARGS__})

/* sessions.c */
CK_RV enter(const char *function, CK_SESSION_HANDLE handle, Session **session);
bool user_logged_in(void);

/* objects.c */
Bytes attribute(const Object *object, CK_ATTRIBUTE_TYPE type);
CK_ULONG ulong_attribute(const Object *object, CK_ATTRIBUTE_TYPE type);
bool flag(const Object *object, CK_ATTRIBUTE_TYPE type);
void add_attribute(Object *object, CK_ATTRIBUTE_TYPE type, Bytes value);
CK_RV from_template(Object *object, CK_ATTRIBUTE_PTR attributes, CK_ULONG count);
CK_RV save_object(const Object *object, CK_SESSION_HANDLE owner, CK_OBJECT_HANDLE_PTR handle);
bool load_object(CK_OBJECT_HANDLE handle, Object *object);
void drop_session_objects(CK_SESSION_HANDLE owner);
