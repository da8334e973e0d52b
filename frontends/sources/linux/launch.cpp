#include <algorithm>
#include <fstream>

#include <elf.h>
#include <fcntl.h>
#include <lcdsim/frontends/core/files/installed.hpp>
#include <lcdsim/frontends/core/files/output.hpp>
#include <linux/landlock.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "private_folder.hpp"

namespace lcdsim::linux {
namespace {

namespace fs = std::filesystem;

fs::path find_program(const std::string& name, const fs::path& folder) {
  const char* const search = std::getenv("PATH");
  const bool is_a_path = name.find('/') != std::string::npos;
  for (const std::string& place :
       is_a_path ? Names{"."} : split(search != nullptr ? search : "/usr/bin:/bin", ':')) {
    std::error_code ignored;
    fs::path path = fs::absolute(folder / place / name).lexically_normal();
    if (fs::is_regular_file(path, ignored) && (is_a_path || access(path.c_str(), X_OK) == 0))
      return path;
  }
  std::error_code ignored;
  const bool is_here = !is_a_path && fs::is_regular_file(folder / name, ignored);
  throw InputError("{}: there is no such program{}", name,
                   is_here ? " on the PATH; for the one in this folder, write ./" + name : "");
}

template <class T>
T read_at(std::ifstream& file, std::uint64_t offset) {
  T value{};
  file.seekg(static_cast<std::streamoff>(offset))
      .read(reinterpret_cast<char*>(&value), sizeof value);
  return value;
}

/// Refuses a program that the library cannot get into.
void check_linking(const fs::path& program, const std::string& name) {
  std::ifstream file(program, std::ios::binary), own("/proc/self/exe", std::ios::binary);
  const auto header = read_at<Elf64_Ehdr>(file, 0), ours = read_at<Elf64_Ehdr>(own, 0);
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) return;
  if (header.e_machine != ours.e_machine || header.e_ident[EI_CLASS] != ELFCLASS64)
    throw InputError("{}: is built for another processor; build it for this machine", name);
  for (int index = 0; index < header.e_phnum; ++index) {
    if (read_at<Elf64_Phdr>(file, header.e_phoff + index * sizeof(Elf64_Phdr)).p_type == PT_INTERP)
      return;
  }
  throw InputError(
      "{}: is statically linked, so it would bypass the library that lcdsim preloads; link it "
      "dynamically",
      name);
}

std::string preloaded_library(const PrivateFolder& folder) {
  const auto library = installed_library(LCDSIM_PRELOAD);
  if (!library) throw InputError(LCDSIM_PRELOAD " is not installed");
  if (library->string().find_first_of(" :") == std::string::npos) return fs::canonical(*library);
  fs::create_symlink(*library, folder.path() / LCDSIM_PRELOAD);
  return folder.path() / LCDSIM_PRELOAD;
}

Names environment_for(const PrivateFolder& folder) {
  std::map<std::string, std::string> values;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (const char* equals = std::strchr(*entry, '='))
      values.try_emplace({*entry, static_cast<std::size_t>(equals - *entry)}, equals + 1);
  }
  const auto prepend = [&](const char* name, const std::string& first) {
    values[name] = values[name].empty() ? first : first + ":" + values[name];
  };
  prepend("LD_PRELOAD", preloaded_library(folder));
  prepend("PYTHONPATH", folder.python_path());
  prepend("ASAN_OPTIONS", "verify_asan_link_order=0");
  values.try_emplace("PYTHONUNBUFFERED", "1");  // or --for would lose what it has printed
  values[protocol::folder_variable] = folder.path();
  Names entries;
  for (const auto& [name, value] : values) entries.push_back(fmt::format("{}={}", name, value));
  return entries;
}

/// On a machine that has real devices of these names, rules that keep even a program that bypasses
/// the library from opening them. None if there is no need, or the kernel has no Landlock.
Descriptor rules_against_real_devices() {
  std::error_code ignored;
  const fs::directory_iterator devices("/dev", ignored);
  if (std::none_of(begin(devices), end(devices), is_bus_device)) return Descriptor();
  constexpr std::uint64_t files = LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE,
                          moves = 1 << 13;
  const bool knows_moves =
      syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION) >= 2;
  const std::uint64_t handled = files | (knows_moves ? moves : 0);
  Descriptor rules(
      static_cast<int>(syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0)));
  // It can only allow, so everything else is allowed.
  for (const char* folder : {"/", "/dev"}) {
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
      if (entry.path() == "/dev" || entry.is_symlink(ignored) || is_bus_device(entry.path()))
        continue;
      const Descriptor place(open(entry.path().c_str(), O_PATH | O_CLOEXEC));
      const landlock_path_beneath_attr rule{entry.is_directory(ignored) ? handled : files, place};
      syscall(SYS_landlock_add_rule, int{rules}, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
    }
  }
  return rules;
}

std::vector<char*> pointers_to(Names& texts) {
  std::vector<char*> pointers;
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

Descriptor file_with(const std::string& bytes, const PrivateFolder& folder) {
  const fs::path path = folder.path() / "input";
  write_file(path, bytes);
  return Descriptor(checked(open(path.c_str(), O_RDONLY | O_CLOEXEC), "read a temporary file"));
}

/// In the child.
bool prepare(const Request& request, int standard_input, int rules) {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  if (standard_input >= 0) dup2(standard_input, STDIN_FILENO);
  if (!request.writes_standard_output) dup2(STDERR_FILENO, STDOUT_FILENO);
  return prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 &&
         (request.folder.empty() || chdir(request.folder.c_str()) == 0) &&
         (rules < 0 || (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
                        syscall(SYS_landlock_restrict_self, rules, 0) == 0));
}

}  // namespace

bool is_bus_device(const fs::path& entry) {
  const auto begins = [&](const char* prefix) { return starts_with(entry.native(), prefix); };
  return begins("/dev/i2c") || begins("/dev/spidev") || begins("/dev/gpiochip") ||
         begins("/dev/gpiomem");
}

pid_t launch(const Request& request, const PrivateFolder& folder) {
  const std::string& name = request.command.front();
  const fs::path program = find_program(name, request.folder);
  check_linking(program, name);
  Names words = request.command, environment = environment_for(folder);
  const std::vector<char*> arguments = pointers_to(words), variables = pointers_to(environment);
  const Descriptor rules = rules_against_real_devices();
  const Descriptor standard_input =
      request.input ? file_with(*request.input, folder) : Descriptor();

  int ends[2];
  checked(pipe2(ends, O_CLOEXEC), "start a process");
  const Descriptor failure(ends[0]);
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    if (prepare(request, standard_input, rules))
      execve(program.c_str(), arguments.data(), variables.data());
    _exit(static_cast<int>(write(ends[1], &errno, sizeof errno)));
  }
  close(ends[1]);
  checked(child, "start a process");
  int error = 0;
  if (read(failure, &error, sizeof error) != sizeof error) return child;
  waitpid(child, nullptr, 0);
  throw InputError("{}: cannot be run: {}{}", name, std::strerror(error),
                   error == EACCES || error == ENOEXEC || error == ENOENT
                       ? "; for a script, name its interpreter first"
                       : "");
}

}  // namespace lcdsim::linux
