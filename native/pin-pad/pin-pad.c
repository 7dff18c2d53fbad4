// The three PKCS #11 calls that hand over to a PIN pad when their PIN is NULL_PTR, which pkcs11js cannot pass.
// electron/engine/keys/pkcs11/pin-pad.ts describes them. Each gives the module's return value.
#define NAPI_VERSION 8
#include <node_api.h>
#include <string.h>
#include <uv.h>

typedef unsigned long ck_ulong;

// CK_FUNCTION_LIST, as far as C_Login.
#ifdef _WIN32
#pragma pack(push, 1)
#endif
typedef struct {
  unsigned char version[2];
  void (*initialize_to_init_token[10])(void);
  ck_ulong (*init_pin)(ck_ulong session, unsigned char *pin, ck_ulong size);
  ck_ulong (*set_pin)(ck_ulong session, unsigned char *pin, ck_ulong size, unsigned char *new_pin, ck_ulong new_size);
  void (*open_session_to_set_operation_state[6])(void);
  ck_ulong (*login)(ck_ulong session, ck_ulong user, unsigned char *pin, ck_ulong size);
} function_list;
#ifdef _WIN32
#pragma pack(pop)
#endif

typedef enum { LOGIN, SET_PIN, INIT_PIN } operation;

enum { MAX_PATH_SIZE = 32768 };

/** The module is loaded already, so this only finds it again. */
static const function_list *functions_of(const char *path) {
  uv_lib_t library;
  ck_ulong (*get_function_list)(function_list **) = NULL;
  function_list *functions = NULL;
  bool found = uv_dlopen(path, &library) == 0 &&
               uv_dlsym(&library, "C_GetFunctionList", (void **)&get_function_list) == 0 &&
               get_function_list(&functions) == 0;
  uv_dlclose(&library);
  return found ? functions : NULL;
}

/** Takes the module's path, a session's handle and, to log in, the type of user. */
static napi_value perform(napi_env env, napi_callback_info info) {
  napi_value arguments[3], result;
  size_t count = 3, handle_size;
  void *wanted, *handle;
  char path[MAX_PATH_SIZE];
  uint32_t user = 0;
  napi_get_cb_info(env, info, &count, arguments, NULL, &wanted);
  operation chosen = *(const operation *)wanted;
  if (napi_get_value_string_utf8(env, arguments[0], path, sizeof path, NULL) != napi_ok ||
      napi_get_buffer_info(env, arguments[1], &handle, &handle_size) != napi_ok || handle_size != sizeof(ck_ulong) ||
      (chosen == LOGIN && napi_get_value_uint32(env, arguments[2], &user) != napi_ok)) {
    napi_throw_type_error(env, NULL, "expected a path, a session and a type of user");
    return NULL;
  }
  const function_list *functions = functions_of(path);
  if (!functions) {
    napi_throw_error(env, NULL, "the module gives no function list");
    return NULL;
  }

  ck_ulong session, value;
  memcpy(&session, handle, sizeof session);
  if (chosen == LOGIN) value = functions->login(session, user, NULL, 0);
  else if (chosen == SET_PIN) value = functions->set_pin(session, NULL, 0, NULL, 0);
  else value = functions->init_pin(session, NULL, 0);
  napi_create_uint32(env, (uint32_t)value, &result);
  return result;
}

NAPI_MODULE_INIT() {
  static operation operations[] = {LOGIN, SET_PIN, INIT_PIN};
  const napi_property_descriptor properties[] = {
      {.utf8name = "login", .method = perform, .data = &operations[LOGIN]},
      {.utf8name = "setPin", .method = perform, .data = &operations[SET_PIN]},
      {.utf8name = "initPin", .method = perform, .data = &operations[INIT_PIN]},
  };
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
  return exports;
}
