/*
 * The device is a folder. Its objects are files named by number, and these files set how it behaves:
 *
 *   label, model, serial, slot   what it says of itself
 *   pin, admin-pin               the PINs; pin-tries and admin-pin-tries count down from 3
 *   signature-pin                if present, every key wants this PIN at each signature
 *   pad                          if present, there is a PIN pad, and this is what gets typed on it
 *   removed                      if present, it is unplugged; insertion counts the times it was plugged in
 *   fault                        a function's name, then "hang", "crash", "remove" or a return value
 *   garbled                      if present, its signatures are wrong
 *   vendor-kdf                   if present, GOST 2001 takes only the vendor's number for its KDF
 *   no-locks                     if present, the module cannot serve several threads
 *   faulty-neighbour             if present, another reader holds a card that answers only with errors
 *   late-arrival                 if present, the list of slots is once longer than it was counted
 *   unreadable                   the number of an object whose attributes cannot be read
 *   attestation                  a certificate for a key, shown as a session object as a YubiKey shows it
 *   calls                        written by the module: each function that was called, one to a line
 */
#include "token.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *device_path(const char *name) {
  static char path[4096];
  snprintf(path, sizeof path, "%s/%s", getenv("GOST_TOKEN_FOLDER"), name);
  return path;
}

/* The value lasts until the next call. */
const char *setting(const char *name, const char *otherwise) {
  static char value[256];
  FILE *file = fopen(device_path(name), "rb");
  if (!file) return otherwise;
  value[fread(value, 1, sizeof value - 1, file)] = 0;
  fclose(file);
  return value;
}

long number(const char *name, long otherwise) {
  const char *value = setting(name, NULL);
  return value ? atol(value) : otherwise;
}

void store(const char *name, const void *data, size_t size) {
  FILE *file = fopen(device_path(name), "wb");
  fwrite(data, 1, size, file);
  fclose(file);
}

void store_number(const char *name, long value) {
  char digits[32];
  store(name, digits, sprintf(digits, "%ld", value));
}

CK_RV trace(const char *function) {
  FILE *calls = fopen(device_path("calls"), "ab");
  REQUIRE(calls, CKR_GENERAL_ERROR);
  fprintf(calls, "%s\n", function);
  fclose(calls);

  char name[64], action[64];
  if (sscanf(setting("fault", ""), "%63s %63s", name, action) != 2 || strcmp(name, function) != 0) return CKR_OK;
  if (strcmp(action, "hang") == 0) sleep(600);
  if (strcmp(action, "crash") == 0) _exit(1);
  if (strcmp(action, "remove") != 0) return strtoul(action, NULL, 0);
  store("removed", "", 0);
  return CKR_DEVICE_REMOVED;
}

Bytes text(const char *string) { return (Bytes){(const CK_BYTE *)string, strlen(string)}; }

/* Gives the most that the chip may answer. */
static size_t write_arguments(FILE *input, size_t count, const Bytes *arguments) {
  size_t capacity = 1024;
  for (size_t index = 0; index < count; index++) {
    fwrite(&arguments[index].size, sizeof(size_t), 1, input);
    fwrite(arguments[index].data, 1, arguments[index].size, input);
    capacity += arguments[index].size;
  }
  return capacity;
}

#ifdef _WIN32
/* The chip is a Linux program, so the test runs it for us: see test/windows/device.ts. */
Bytes chip(const char *operation, size_t count, const Bytes *arguments) {
  char unfinished[4096], request[64];
  snprintf(unfinished, sizeof unfinished, "%s", device_path("unfinished-request"));
  snprintf(request, sizeof request, "request.%s", operation);
  FILE *input = fopen(unfinished, "wb"), *output;
  size_t capacity = write_arguments(input, count, arguments);
  fclose(input);
  rename(unfinished, device_path(request));

  while (!(output = fopen(device_path("answer"), "rb"))) usleep(5000);
  CK_BYTE *result = malloc(capacity);
  size_t size = fread(result, 1, capacity, output);
  fclose(output);
  remove(device_path("answer"));
  return (Bytes){size > 0 ? result : NULL, size};
}
#else
/* Gives no data if the chip refuses. The result is never freed: the process is short-lived. */
Bytes chip(const char *operation, size_t count, const Bytes *arguments) {
  FILE *input = tmpfile();
  size_t capacity = write_arguments(input, count, arguments);
  rewind(input);

  char command[128];
  snprintf(command, sizeof command, "\"$GOST_TOKEN_CHIP\" %s < /dev/fd/%d", operation, fileno(input));
  FILE *output = popen(command, "r");
  CK_BYTE *result = malloc(capacity);
  size_t size = fread(result, 1, capacity, output);
  bool succeeded = pclose(output) == 0;
  fclose(input);
  return succeeded ? (Bytes){result, size} : (Bytes){NULL, 0};
}
#endif
