/* Token objects are files, and session objects are kept in memory. */
#include "token.h"

#include <stdio.h>
#include <string.h>

#define FIRST_SESSION_OBJECT 0x10000
#define ATTESTATION 0xffff

static struct { CK_SESSION_HANDLE owner; Object object; } session_objects[16];

Bytes attribute(const Object *object, CK_ATTRIBUTE_TYPE type) {
  CK_ULONG header[2];
  for (size_t position = 0; position < object->size; position += sizeof header + header[1]) {
    memcpy(header, object->data + position, sizeof header);
    if (header[0] == type) return (Bytes){object->data + position + sizeof header, header[1]};
  }
  return (Bytes){NULL, 0};
}

CK_ULONG ulong_attribute(const Object *object, CK_ATTRIBUTE_TYPE type) {
  CK_ULONG value = CK_UNAVAILABLE_INFORMATION;
  Bytes bytes = attribute(object, type);
  if (bytes.size == sizeof value) memcpy(&value, bytes.data, sizeof value);
  return value;
}

bool flag(const Object *object, CK_ATTRIBUTE_TYPE type) {
  Bytes bytes = attribute(object, type);
  return bytes.size == 1 && bytes.data[0];
}

void add_attribute(Object *object, CK_ATTRIBUTE_TYPE type, Bytes value) {
  CK_ULONG header[2] = {type, value.size};
  memcpy(object->data + object->size, header, sizeof header);
  memcpy(object->data + object->size + sizeof header, value.data, value.size);
  object->size += sizeof header + value.size;
}

CK_RV from_template(Object *object, CK_ATTRIBUTE_PTR attributes, CK_ULONG count) {
  object->size = 0;
  for (CK_ULONG index = 0; index < count; index++) {
    /* The margin leaves room for a key's value. */
    REQUIRE(object->size + attributes[index].ulValueLen + 1024 < sizeof object->data, CKR_DEVICE_MEMORY);
    add_attribute(object, attributes[index].type, (Bytes){attributes[index].pValue, attributes[index].ulValueLen});
  }
  return CKR_OK;
}

static const char *file_name(CK_OBJECT_HANDLE handle) {
  static char name[32];
  snprintf(name, sizeof name, "%lu", handle);
  return name;
}

CK_RV save_object(const Object *object, CK_SESSION_HANDLE owner, CK_OBJECT_HANDLE_PTR handle) {
  REQUIRE(user_logged_in(), CKR_USER_NOT_LOGGED_IN);
  if (flag(object, CKA_TOKEN)) {
    *handle = number("objects", 0) + 1;
    store(file_name(*handle), object->data, object->size);
    store_number("objects", *handle);
    return CKR_OK;
  }
  for (size_t index = 0; index < COUNT(session_objects); index++) {
    if (session_objects[index].owner) continue;
    session_objects[index].owner = owner;
    session_objects[index].object = *object;
    *handle = FIRST_SESSION_OBJECT + index;
    return CKR_OK;
  }
  return CKR_DEVICE_MEMORY;
}

static bool load_attestation(Object *object) {
  static const CK_ULONG class = CKO_CERTIFICATE, type = CKC_X_509;
  static const CK_BBOOL on_token = CK_FALSE;
  CK_BYTE value[4096];
  FILE *file = fopen(device_path("attestation"), "rb");
  REQUIRE(file, false);
  object->size = 0;
  add_attribute(object, CKA_CLASS, (Bytes){(const CK_BYTE *)&class, sizeof class});
  add_attribute(object, CKA_CERTIFICATE_TYPE, (Bytes){(const CK_BYTE *)&type, sizeof type});
  add_attribute(object, CKA_TOKEN, (Bytes){&on_token, 1});
  add_attribute(object, CKA_VALUE, (Bytes){value, fread(value, 1, sizeof value, file)});
  fclose(file);
  return true;
}

bool load_object(CK_OBJECT_HANDLE handle, Object *object) {
  if (handle == ATTESTATION) return load_attestation(object);
  if (handle >= FIRST_SESSION_OBJECT) {
    size_t index = handle - FIRST_SESSION_OBJECT;
    REQUIRE(index < COUNT(session_objects) && session_objects[index].owner, false);
    *object = session_objects[index].object;
  } else {
    FILE *file = fopen(device_path(file_name(handle)), "rb");
    REQUIRE(file, false);
    object->size = fread(object->data, 1, sizeof object->data, file);
    fclose(file);
  }
  return !flag(object, CKA_PRIVATE) || user_logged_in();
}

void drop_session_objects(CK_SESSION_HANDLE owner) {
  for (size_t index = 0; index < COUNT(session_objects); index++)
    if (session_objects[index].owner == owner) session_objects[index].owner = 0;
}

CK_RV C_CreateObject(CK_SESSION_HANDLE handle, CK_ATTRIBUTE_PTR attributes, CK_ULONG count,
                     CK_OBJECT_HANDLE_PTR result) {
  ENTER(handle);
  Object object;
  TRY(from_template(&object, attributes, count));
  REQUIRE(attribute(&object, CKA_CLASS).data && attribute(&object, CKA_VALUE).data, CKR_TEMPLATE_INCOMPLETE);
  return save_object(&object, handle, result);
}

CK_RV C_DestroyObject(CK_SESSION_HANDLE handle, CK_OBJECT_HANDLE target) {
  ENTER(handle);
  Object object;
  REQUIRE(user_logged_in(), CKR_USER_NOT_LOGGED_IN);
  REQUIRE(load_object(target, &object), CKR_OBJECT_HANDLE_INVALID);
  if (target >= FIRST_SESSION_OBJECT) session_objects[target - FIRST_SESSION_OBJECT].owner = 0;
  else remove(device_path(file_name(target)));
  return CKR_OK;
}

static bool keeps_value(const Object *object) {
  CK_ULONG class = ulong_attribute(object, CKA_CLASS);
  if (class == CKO_SECRET_KEY) return !flag(object, CKA_EXTRACTABLE) || flag(object, CKA_SENSITIVE);
  return class == CKO_PRIVATE_KEY;
}

CK_RV C_GetAttributeValue(CK_SESSION_HANDLE handle, CK_OBJECT_HANDLE target, CK_ATTRIBUTE_PTR wanted,
                          CK_ULONG count) {
  ENTER(handle);
  Object object;
  CK_RV outcome = CKR_OK;
  REQUIRE(load_object(target, &object), CKR_OBJECT_HANDLE_INVALID);
  REQUIRE(target != number("unreadable", 0), CKR_FUNCTION_FAILED);
  CK_BBOOL always = setting("signature-pin", NULL) != NULL;
  if (ulong_attribute(&object, CKA_CLASS) == CKO_PRIVATE_KEY)
    add_attribute(&object, CKA_ALWAYS_AUTHENTICATE, (Bytes){&always, 1});

  for (CK_ATTRIBUTE_PTR one = wanted; one < wanted + count; one++) {
    Bytes value = attribute(&object, one->type);
    CK_RV refusal = CKR_OK;
    if (!value.data) refusal = CKR_ATTRIBUTE_TYPE_INVALID;
    else if (one->type == CKA_VALUE && keeps_value(&object)) refusal = CKR_ATTRIBUTE_SENSITIVE;
    else if (one->pValue && one->ulValueLen < value.size) refusal = CKR_BUFFER_TOO_SMALL;
    else if (one->pValue) memcpy(one->pValue, value.data, value.size);
    one->ulValueLen = refusal == CKR_OK ? value.size : CK_UNAVAILABLE_INFORMATION;
    if (refusal != CKR_OK) outcome = refusal;
  }
  return outcome;
}

static bool matches(const Object *object, CK_ATTRIBUTE_PTR attributes, CK_ULONG count) {
  for (CK_ATTRIBUTE_PTR one = attributes; one < attributes + count; one++) {
    Bytes value = attribute(object, one->type);
    if (!value.data || value.size != one->ulValueLen || memcmp(value.data, one->pValue, value.size)) return false;
  }
  return true;
}

CK_RV C_FindObjectsInit(CK_SESSION_HANDLE handle, CK_ATTRIBUTE_PTR attributes, CK_ULONG count) {
  ENTER(handle);
  Object object;
  CK_OBJECT_HANDLE last = number("objects", 0);
  session->found_count = session->found_next = 0;
  if (load_attestation(&object) && matches(&object, attributes, count))
    session->found[session->found_count++] = ATTESTATION;
  for (CK_OBJECT_HANDLE candidate = 1; candidate <= last && session->found_count < COUNT(session->found); candidate++)
    if (load_object(candidate, &object) && matches(&object, attributes, count))
      session->found[session->found_count++] = candidate;
  return CKR_OK;
}

CK_RV C_FindObjects(CK_SESSION_HANDLE handle, CK_OBJECT_HANDLE_PTR found, CK_ULONG room, CK_ULONG_PTR count) {
  ENTER(handle);
  for (*count = 0; *count < room && session->found_next < session->found_count; ++*count)
    found[*count] = session->found[session->found_next++];
  return CKR_OK;
}

CK_RV C_FindObjectsFinal(CK_SESSION_HANDLE handle) {
  ENTER(handle);
  session->found_count = 0;
  return CKR_OK;
}
