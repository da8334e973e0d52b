// Where the program is, in the form that the protocol has for a stack.

#include <charconv>

#include <execinfo.h>
#include <link.h>
#include <unistd.h>

#include "preload.hpp"

namespace lcdsim::linux::preload {
namespace {

constexpr int max_frames = 24;
constexpr char zero = 0;
constexpr std::string_view field_end(&zero, 1);

void add_frame(Stack& stack, const char* file, std::uint64_t place, const char* function) {
  char digits[24] = {};
  std::to_chars(digits, digits + sizeof digits, place);
  for (const char* field : {file, static_cast<const char*>(digits), function})
    (stack += field != nullptr ? field : "?") += field_end;
}

/// The stable part of Python's C API, if the program has it.
struct Python {
  template <class Function>
  static Function* find(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
  }

  int (*is_initialized)() = find<int()>("Py_IsInitialized");
  void* (*own_thread)() = find<void*()>("PyGILState_GetThisThreadState");
  int (*lock)() = find<int()>("PyGILState_Ensure");
  void (*unlock)(int) = find<void(int)>("PyGILState_Release");
  void* (*frame_of)(void*) = find<void*(void*)>("PyThreadState_GetFrame");
  void* (*caller_of)(void*) = find<void*(void*)>("PyFrame_GetBack");
  void* (*code_of)(void*) = find<void*(void*)>("PyFrame_GetCode");
  int (*line_of)(void*) = find<int(void*)>("PyFrame_GetLineNumber");
  void* (*attribute)(void*,
                     const char*) = find<void*(void*, const char*)>("PyObject_GetAttrString");
  const char* (*text_of)(void*,
                         ssize_t*) = find<const char*(void*, ssize_t*)>("PyUnicode_AsUTF8AndSize");
  void (*release)(void*) = find<void(void*)>("Py_DecRef");
  void (*clear_error)() = find<void()>("PyErr_Clear");
};

bool take_python_stack(Stack& stack) {
  static const Python python;
  // The youngest of them, from 3.9.
  if (python.caller_of == nullptr || python.is_initialized() == 0 || python.own_thread() == nullptr)
    return false;
  const auto text_of = [](void* string) {
    const char* const text = python.text_of(string, nullptr);
    if (text == nullptr) python.clear_error();
    return text;
  };
  const std::size_t size_before = stack.view().size();
  const int lock = python.lock();
  void* frame = python.frame_of(python.own_thread());
  for (int count = 0; frame != nullptr && count < max_frames; ++count) {
    void* const code = python.code_of(frame);
    void* const file = python.attribute(code, "co_filename");
    void* const name = python.attribute(code, "co_name");
    add_frame(stack, text_of(file), python.line_of(frame), text_of(name));
    void* const caller = python.caller_of(frame);
    for (void* each : {name, file, code, frame}) python.release(each);
    frame = caller;
  }
  python.release(frame);
  python.unlock(lock);
  return stack.view().size() > size_before;
}

const char* own_path() {
  static char path[1024];
  if (path[0] == '\0' && readlink("/proc/self/exe", path, sizeof path - 1) < 0) return "?";
  return path;
}

struct Search {
  std::uintptr_t address;
  Stack& stack;
};

int add_if_inside(dl_phdr_info* object, std::size_t /*size*/, void* argument) {
  const auto& [address, stack] = *static_cast<Search*>(argument);
  for (int index = 0; index < object->dlpi_phnum; ++index) {
    const auto& segment = object->dlpi_phdr[index];
    if (segment.p_type != PT_LOAD ||
        address - object->dlpi_addr - segment.p_vaddr >= segment.p_memsz)
      continue;
    add_frame(stack, object->dlpi_name[0] != '\0' ? object->dlpi_name : own_path(),
              address - object->dlpi_addr, "");
    return 1;
  }
  return 0;
}

}  // namespace

void take_stack(Stack& stack) {
  if (take_python_stack(stack)) return;
  void* addresses[max_frames];
  const int count = backtrace(addresses, max_frames);
  for (int index = 0; index < count; ++index) {
    // The call is just before where it returns to.
    Search search{reinterpret_cast<std::uintptr_t>(addresses[index]) - 1, stack};
    dl_iterate_phdr(add_if_inside, &search);
  }
}

void not_modelled(const char* what) {
  Stack text;
  (text += what) += field_end;
  take_stack(text);
  tell({Operation::NotModelled}, text.view());
}

}  // namespace lcdsim::linux::preload
