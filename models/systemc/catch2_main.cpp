// An sc_main() for Catch2 2 and 3 that gives each test case a process of its own, since SystemC can
// elaborate only once. Link lcdsim::catch2_main, or compile this file with the tests.

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <iostream>

#include <sys/wait.h>
#include <systemc>
#include <unistd.h>

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
#else
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#endif

namespace {

/// The names of the cases that the command line asks to run.
std::vector<std::string> chosen_cases(Catch::Session& session) {
  const Catch::ConfigData& data = session.configData();
  bool only_tells =
      data.showHelp || data.libIdentify || data.listTests || data.listTags || data.listReporters;
#if CATCH_VERSION_MAJOR >= 3
  only_tells = only_tells || data.listListeners;
#else
  only_tells = only_tells || data.listTestNamesOnly;
#endif
  if (only_tells) return {};
  // A configuration opens its output files, so this one has none.
  Catch::ConfigData quiet;
  quiet.testsOrTags = data.testsOrTags;
  quiet.runOrder = data.runOrder;
  quiet.rngSeed = data.rngSeed;
  quiet.noThrow = data.noThrow;
  const Catch::Config config(quiet);
  auto cases = Catch::filterTests(Catch::getAllTestCasesSorted(config), config.testSpec(), config);
#if CATCH_VERSION_MAJOR >= 3
  cases = Catch::createShard(cases, data.shardCount, data.shardIndex);
#endif
  std::vector<std::string> names;
  names.reserve(cases.size());
  for (const auto& each : cases) names.push_back(each.getTestCaseInfo().name);
  return names;
}

/// report.xml becomes report-2.xml. "-" and names such as "%stderr" are no files.
std::string numbered(const std::string& file, std::size_t number) {
  if (file.empty() || file == "-" || file[0] == '%') return file;
  std::filesystem::path path = file;
  return path.replace_filename(path.stem().string() + "-" + std::to_string(number) +
                               path.extension().string());
}

Catch::ConfigData only(Catch::ConfigData data, const std::string& name, std::size_t number) {
  std::string pattern;
  for (const char letter : name) {
    if (std::strchr("\\,[]*~\"", letter) != nullptr) pattern += '\\';
    pattern += letter;
  }
  data.testsOrTags = {pattern};
#if CATCH_VERSION_MAJOR >= 3
  data.allowZeroTests = true;  // or a case that skips itself would fail
  data.shardCount = 1;
  data.shardIndex = 0;
  data.defaultOutputFilename = numbered(data.defaultOutputFilename, number);
  for (Catch::ReporterSpec& reporter : data.reporterSpecifications) {
    if (!reporter.outputFile()) continue;
    reporter = {reporter.name(), numbered(*reporter.outputFile(), number), reporter.colourMode(),
                reporter.customOptions()};
  }
#else
  data.outputFilename = numbered(data.outputFilename, number);
#endif
  return data;
}

}  // namespace

/// Returns in each child too, with the status of its one case.
int sc_main(int argc, char* argv[]) {
  Catch::Session session;
  if (const int status = session.applyCommandLine(argc, argv)) return status;
  const std::vector<std::string> names = chosen_cases(session);
  if (names.size() < 2) return session.run();

  std::size_t ran = 0, failed = 0;
  for (const std::string& name : names) {
    std::cout.flush();
    const pid_t child = fork();
    if (child == 0) {
      session.useConfigData(only(session.configData(), name, ran + 1));
      return session.run();
    }
    int status = 1;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    ++ran;
    if (status == 0) continue;
    std::cerr << "FAILED: " << name;
    if (child < 0) std::cerr << " (" << std::strerror(errno) << ")";
    if (child > 0 && WIFSIGNALED(status)) std::cerr << " (" << strsignal(WTERMSIG(status)) << ")";
    std::cerr << '\n';
    if (static_cast<int>(++failed) == session.configData().abortAfter) break;
  }
  std::cerr << ran - failed << " of " << ran << " test cases passed, each in its own process\n";
  return failed > 0 ? 1 : 0;
}
