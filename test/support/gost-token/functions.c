/* The function list. Whatever the other files do not define answers "not supported". */
#include "token.h"

#ifdef _WIN32
/* MinGW exports every function, and the linker names the start of the library. */
extern char __ImageBase;
void *GetProcAddress(void *library, const char *name);
#define DEFINITION(name) (CK_##name) GetProcAddress(&__ImageBase, #name)
#else
#define WEAK(text) _Pragma(#text)
#define CK_PKCS11_FUNCTION_INFO(name) WEAK(weak name)
#include <pkcs11f.h>
#undef CK_PKCS11_FUNCTION_INFO
#define DEFINITION(name) name
#endif

static CK_RV unsupported(void) { return CKR_FUNCTION_NOT_SUPPORTED; }

CK_RV C_GetFunctionList(CK_FUNCTION_LIST_PTR_PTR result) {
  static CK_FUNCTION_LIST list = {.version = {2, 40}};
#define CK_PKCS11_FUNCTION_INFO(name) \
  list.name = DEFINITION(name) ? DEFINITION(name) : (CK_##name)(void (*)(void))unsupported;
#include <pkcs11f.h>
  *result = &list;
  return CKR_OK;
}
