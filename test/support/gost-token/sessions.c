/* The slot, sessions and PINs. */
#include "token.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TRIES 3
#define SHORTEST_PIN 6
#define LONGEST_PIN 32
#define FAULTY_SLOT 999999
#define NOBODY ((CK_USER_TYPE)-1)

static bool initialised;
static Session sessions[32];
static CK_USER_TYPE logged_in = NOBODY;
static long login_insertion;

static bool present(void) { return !setting("removed", NULL); }

static CK_USER_TYPE current_user(void) { return login_insertion == number("insertion", 0) ? logged_in : NOBODY; }

bool user_logged_in(void) { return current_user() == CKU_USER; }

static void pad_with_spaces(CK_UTF8CHAR *field, size_t size, const char *value) {
  memset(field, ' ', size);
  memcpy(field, value, strlen(value) < size ? strlen(value) : size);
}
#define SET_TEXT(field, value) pad_with_spaces(field, sizeof field, value)

static CK_RV enter_slot(const char *function, CK_SLOT_ID slot) {
  REQUIRE(initialised, CKR_CRYPTOKI_NOT_INITIALIZED);
  TRY(trace(function));
  REQUIRE(slot != FAULTY_SLOT, CKR_DEVICE_ERROR);
  REQUIRE(slot == (CK_SLOT_ID)number("slot", 0), CKR_SLOT_ID_INVALID);
  return present() ? CKR_OK : CKR_TOKEN_NOT_PRESENT;
}

CK_RV enter(const char *function, CK_SESSION_HANDLE handle, Session **session) {
  REQUIRE(initialised, CKR_CRYPTOKI_NOT_INITIALIZED);
  TRY(trace(function));
  REQUIRE(present(), CKR_DEVICE_REMOVED);
  REQUIRE(handle > 0 && handle < COUNT(sessions), CKR_SESSION_HANDLE_INVALID);
  *session = &sessions[handle];
  REQUIRE((*session)->open && (*session)->insertion == number("insertion", 0), CKR_SESSION_HANDLE_INVALID);
  return CKR_OK;
}

CK_RV C_Initialize(CK_VOID_PTR arguments) {
  REQUIRE(!initialised, CKR_CRYPTOKI_ALREADY_INITIALIZED);
  TRY(trace(__func__));
  const CK_C_INITIALIZE_ARGS *asked = arguments;
  REQUIRE(!setting("no-locks", NULL) || !asked || !(asked->flags & CKF_OS_LOCKING_OK), CKR_CANT_LOCK);
  /* Tells the tests if a PIN has come by way of the environment. */
  if (getenv("PECHAT_PIN")) store("leak", "", 0);
  initialised = true;
  return CKR_OK;
}

CK_RV C_Finalize(CK_VOID_PTR reserved) {
  REQUIRE(initialised, CKR_CRYPTOKI_NOT_INITIALIZED);
  memset(sessions, 0, sizeof sessions);
  logged_in = NOBODY;
  initialised = false;
  return trace(__func__);
}

CK_RV C_GetInfo(CK_INFO_PTR info) {
  *info = (CK_INFO){.cryptokiVersion = {2, 40}};
  SET_TEXT(info->manufacturerID, "Pechat tests");
  SET_TEXT(info->libraryDescription, "GOST test module");
  return CKR_OK;
}

CK_RV C_GetSlotList(CK_BBOOL with_token, CK_SLOT_ID_PTR slots, CK_ULONG_PTR count) {
  REQUIRE(initialised, CKR_CRYPTOKI_NOT_INITIALIZED);
  TRY(trace(__func__));
  if (slots && remove(device_path("late-arrival")) == 0) return CKR_BUFFER_TOO_SMALL;
  CK_SLOT_ID found[2];
  *count = 0;
  if (setting("faulty-neighbour", NULL)) found[(*count)++] = FAULTY_SLOT;
  if (!with_token || present()) found[(*count)++] = number("slot", 0);
  if (slots) memcpy(slots, found, *count * sizeof *slots);
  return CKR_OK;
}

CK_RV C_GetSlotInfo(CK_SLOT_ID slot, CK_SLOT_INFO_PTR info) {
  *info = (CK_SLOT_INFO){.flags = CKF_HW_SLOT | CKF_REMOVABLE_DEVICE | (present() ? CKF_TOKEN_PRESENT : 0)};
  SET_TEXT(info->slotDescription, "GOST test slot");
  SET_TEXT(info->manufacturerID, "Pechat tests");
  return CKR_OK;
}

static CK_FLAGS warnings(const char *counter, CK_FLAGS low, CK_FLAGS final, CK_FLAGS locked) {
  long left = number(counter, TRIES);
  return left == 0 ? locked : left == 1 ? low | final : left < TRIES ? low : 0;
}

CK_RV C_GetTokenInfo(CK_SLOT_ID slot, CK_TOKEN_INFO_PTR info) {
  TRY(enter_slot(__func__, slot));
  *info = (CK_TOKEN_INFO){.ulMinPinLen = SHORTEST_PIN, .ulMaxPinLen = LONGEST_PIN};
  SET_TEXT(info->label, setting("label", ""));
  SET_TEXT(info->manufacturerID, "Pechat tests");
  SET_TEXT(info->model, setting("model", "Rutoken ECP"));
  SET_TEXT(info->serialNumber, setting("serial", "3a7c51e0"));
  info->flags = CKF_LOGIN_REQUIRED | CKF_USER_PIN_INITIALIZED | CKF_TOKEN_INITIALIZED;
  info->flags |= warnings("pin-tries", CKF_USER_PIN_COUNT_LOW, CKF_USER_PIN_FINAL_TRY, CKF_USER_PIN_LOCKED);
  info->flags |= warnings("admin-pin-tries", CKF_SO_PIN_COUNT_LOW, CKF_SO_PIN_FINAL_TRY, CKF_SO_PIN_LOCKED);
  if (setting("pad", NULL)) info->flags |= CKF_PROTECTED_AUTHENTICATION_PATH;
  return CKR_OK;
}

/* There is no mechanism that both hashes and signs. Rutoken S and Lite have none at all. */
CK_RV C_GetMechanismList(CK_SLOT_ID slot, CK_MECHANISM_TYPE_PTR list, CK_ULONG_PTR count) {
  static const CK_MECHANISM_TYPE mechanisms[] = {
      CKM_GOSTR3410_KEY_PAIR_GEN, CKM_GOSTR3410_512_KEY_PAIR_GEN, CKM_GOSTR3410, CKM_GOSTR3410_512,
      CKM_GOSTR3411, CKM_GOSTR3411_12_256, CKM_GOSTR3411_12_512,
      CKM_GOSTR3410_DERIVE, CKM_GOSTR3410_12_DERIVE, CKM_GOST_KEG,
      CKM_GOST28147, CKM_GOST28147_KEY_WRAP, CKM_KUZNYECHIK_KEXP_15_WRAP, CKM_MAGMA_KEXP_15_WRAP,
  };
  TRY(enter_slot(__func__, slot));
  *count = strstr(setting("model", "ECP"), "ECP") ? COUNT(mechanisms) : 0;
  if (list) memcpy(list, mechanisms, *count * sizeof *list);
  return CKR_OK;
}

CK_RV C_OpenSession(CK_SLOT_ID slot, CK_FLAGS flags, CK_VOID_PTR application, CK_NOTIFY notify,
                    CK_SESSION_HANDLE_PTR handle) {
  TRY(enter_slot(__func__, slot));
  REQUIRE(flags & CKF_SERIAL_SESSION, CKR_SESSION_PARALLEL_NOT_SUPPORTED);
  for (*handle = 1; *handle < COUNT(sessions); ++*handle) {
    if (sessions[*handle].open) continue;
    sessions[*handle] = (Session){.open = true, .insertion = number("insertion", 0)};
    return CKR_OK;
  }
  return CKR_SESSION_COUNT;
}

CK_RV C_CloseSession(CK_SESSION_HANDLE handle) {
  ENTER(handle);
  session->open = false;
  drop_session_objects(handle);
  return CKR_OK;
}

CK_RV C_GetSessionInfo(CK_SESSION_HANDLE handle, CK_SESSION_INFO_PTR info) {
  ENTER(handle);
  CK_STATE other = current_user() == CKU_SO ? CKS_RW_SO_FUNCTIONS : CKS_RW_PUBLIC_SESSION;
  *info = (CK_SESSION_INFO){.slotID = number("slot", 0), .flags = CKF_SERIAL_SESSION | CKF_RW_SESSION};
  info->state = user_logged_in() ? CKS_RW_USER_FUNCTIONS : other;
  return CKR_OK;
}

/* With a PIN pad the caller must send NULL_PTR, and the pad's is taken in its place. */
static CK_RV take_pin(char entered[256], CK_UTF8CHAR_PTR pin, CK_ULONG size) {
  const char *typed = setting("pad", NULL);
  REQUIRE(typed ? pin == NULL : size > 0 && size < 256, CKR_ARGUMENTS_BAD);
  REQUIRE(!typed || strcmp(typed, "cancel") != 0, CKR_FUNCTION_CANCELED);
  snprintf(entered, 256, "%.*s", typed ? 255 : (int)size, typed ? typed : (const char *)pin);
  return CKR_OK;
}

static CK_RV verify_pin(const char *name, CK_UTF8CHAR_PTR pin, CK_ULONG size) {
  char entered[256], counter[64];
  snprintf(counter, sizeof counter, "%s-tries", name);
  long left = number(counter, TRIES);
  REQUIRE(left > 0, CKR_PIN_LOCKED);
  TRY(take_pin(entered, pin, size));
  bool right = strcmp(entered, setting(name, "")) == 0;
  store_number(counter, right ? TRIES : left - 1);
  return right ? CKR_OK : CKR_PIN_INCORRECT;
}

static CK_RV replace_pin(CK_UTF8CHAR_PTR pin, CK_ULONG size) {
  char entered[256];
  TRY(take_pin(entered, pin, size));
  REQUIRE(strlen(entered) >= SHORTEST_PIN && strlen(entered) <= LONGEST_PIN, CKR_PIN_LEN_RANGE);
  store("pin", entered, strlen(entered));
  store_number("pin-tries", TRIES);
  return CKR_OK;
}

CK_RV C_Login(CK_SESSION_HANDLE handle, CK_USER_TYPE user, CK_UTF8CHAR_PTR pin, CK_ULONG size) {
  ENTER(handle);
  if (user == CKU_CONTEXT_SPECIFIC) {
    REQUIRE(session->awaits_pin, CKR_OPERATION_NOT_INITIALIZED);
    TRY(verify_pin("signature-pin", pin, size));
    session->awaits_pin = false;
    return CKR_OK;
  }
  REQUIRE(current_user() != user, CKR_USER_ALREADY_LOGGED_IN);
  REQUIRE(current_user() == NOBODY, CKR_USER_ANOTHER_ALREADY_LOGGED_IN);
  TRY(verify_pin(user == CKU_SO ? "admin-pin" : "pin", pin, size));
  logged_in = user;
  login_insertion = session->insertion;
  return CKR_OK;
}

CK_RV C_Logout(CK_SESSION_HANDLE handle) {
  ENTER(handle);
  REQUIRE(current_user() != NOBODY, CKR_USER_NOT_LOGGED_IN);
  logged_in = NOBODY;
  return CKR_OK;
}

CK_RV C_SetPIN(CK_SESSION_HANDLE handle, CK_UTF8CHAR_PTR pin, CK_ULONG size, CK_UTF8CHAR_PTR new_pin,
               CK_ULONG new_size) {
  ENTER(handle);
  TRY(verify_pin("pin", pin, size));
  return replace_pin(new_pin, new_size);
}

CK_RV C_InitPIN(CK_SESSION_HANDLE handle, CK_UTF8CHAR_PTR pin, CK_ULONG size) {
  ENTER(handle);
  REQUIRE(current_user() == CKU_SO, CKR_USER_NOT_LOGGED_IN);
  return replace_pin(pin, size);
}
