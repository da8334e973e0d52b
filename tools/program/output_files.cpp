#include "output_files.hpp"

#include <algorithm>
#include <filesystem>

#include <lcdsim/frontends/sources/capture/reader.hpp>

namespace lcdsim::program {
namespace {

namespace fs = std::filesystem;

constexpr Named<report::Output> reports[] = {{"--json", report::Output::Json},
                                             {"--junit", report::Output::Junit},
                                             {"--html", report::Output::Html}};

bool is_same_file(const std::string& a, const std::string& b) {
  return canonical_path(a) == canonical_path(b);
}

bool is_capture(const std::string& path) {
  try {
    return !capture::open(path, {1_MHz, 1_ns})->channels.empty();
  } catch (const InputError&) {
    return false;
  }
}

/// Empty for anything but a plain file that can be read.
std::string start_of(const std::string& path) {
  std::error_code ignored;
  if (is_stream(path) || !fs::is_regular_file(path, ignored)) return {};
  try {
    return std::string(Input(path).start());
  } catch (const InputError&) {
    return {};
  }
}

bool is_report(const std::string& start) {
  const auto has = [&](std::string_view text) { return start.find(text) != std::string::npos; };
  return (starts_with(start, "{") && has("\"passed\":")) ||
         (starts_with(start, "<") && (has("<testsuite") || has("<title>lcdsim report")));
}

/// What the file is, if it is plainly for lcdsim to read and no earlier output of this kind.
std::optional<std::string_view> input_at(const std::string& path, report::Output kind) {
  const std::string start = start_of(path);
  const auto begins = [&](std::string_view text) { return starts_with(start, text); };
  const auto has = [&](std::string_view text) { return start.find(text) != std::string::npos; };
  const std::string extension = extension_of(path);
  if (start.empty() || is_report(start) ||
      (kind == report::Output::Vcd && begins("$version lcdsim")))
    return std::nullopt;
  if (extension == ".yaml" || extension == ".yml" || begins("display:") || has("\ndisplay:"))
    return "a scenario";
  if (begins("\177ELF") ||
      (begins(":") && start.find_first_not_of(":0123456789ABCDEFabcdef\r\n") == std::string::npos))
    return "firmware";
  if (begins("\x89PNG") && kind != report::Output::Png && kind != report::Output::Dots)
    return "an image";
  if (begins(zip_signature) || has("$enddefinitions") || is_capture(path)) return "a capture";
  return std::nullopt;
}

void remove_report(const std::string& path) {
  std::error_code ignored;
  if (is_report(start_of(path))) fs::remove(target_of(path), ignored);
}

}  // namespace

void check_outputs(const Arguments& given) {
  Names taken = given.files;
  for (const std::string& word : given.command == "exec" ? given.operands : Names()) {
    if (!start_of(word).empty()) taken.push_back(word);
  }
  taken.insert(taken.end(), given.option_files.begin(), given.option_files.end());
  taken.erase(std::remove(taken.begin(), taken.end(), "-"), taken.end());
  for (const auto& [kind, path] : given.outputs) {
    if (path.empty() || starts_with(path, "--"))
      throw InputError("an output option needs a file's name; got {}", quote(path));
    if (path != "-" && is_stream(path)) continue;
    for (const auto& other : taken) {
      if (is_same_file(other, path))
        throw InputError("{}: is named twice; each output needs a file of its own", path);
    }
    taken.push_back(path);
    if (const auto what = input_at(path, kind)) {
      throw InputError("{}: is {}, which --{} would replace; give that option a file of its own",
                       path, *what, name_of(kind));
    }
  }
}

void check_outputs(const Arguments& given, const steps::NamedFiles& files) {
  using steps::FileUse;
  for (const auto& [kind, path] : given.outputs) {
    for (const auto& [file, use] : files) {
      // Golden images are what --dots is for.
      const bool is_meant = use == FileUse::Golden && kind == report::Output::Dots;
      if (!is_meant && !is_stream(path) && is_same_file(file, path)) {
        throw InputError("{}: is {} by the scenario, and --{} would replace it", path,
                         use == FileUse::Output ? "written" : "read", name_of(kind));
      }
    }
  }
}

void remove_old_reports(const Arguments& given) {
  for (const auto& [option, kind] : reports) {
    if (given.outputs.count(kind) > 0) remove_report(given.outputs.at(kind));
  }
}

void report_failure(const Names& words, const report::Result& result) {
  for (std::size_t index = 0; index < words.size(); ++index) {
    for (const auto& [option, kind] : reports) {
      const bool is_joined = starts_with(words[index], std::string(option) + "=");
      if (!is_joined && (words[index] != option || index + 1 == words.size())) continue;
      const std::string path =
          is_joined ? words[index].substr(option.size() + 1) : words[index + 1];
      const auto mentions = std::count_if(words.begin(), words.end(), [&](const std::string& word) {
        return is_same_file(starts_with(word, "--") ? word.substr(word.find('=') + 1) : word, path);
      });
      if (is_stream(path) || starts_with(path, "--") || mentions > 1 || input_at(path, kind))
        continue;
      remove_report(path);
      try {
        if (kind == report::Output::Junit) write_file(path, report::junit_report({result}));
      } catch (const InputError&) {
        // The first error is the one to tell.
      }
    }
  }
}

}  // namespace lcdsim::program
