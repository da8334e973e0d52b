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

/// What a child exits with if its case has passed. Not 0, which the case itself might exit with.
constexpr int passed = 99;

/// Those that the command line asks to run.
std::vector<const Catch::TestCaseInfo*> chosen_cases(Catch::Session& session) {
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
#if CATCH_VERSION_MAJOR >= 3
  for (Catch::TestCaseInfo* each : Catch::getRegistryHub().getTestCaseRegistry().getAllInfos()) {
    if (data.filenamesAsTags) each->addFilenameTag();
  }
#else
  if (data.filenamesAsTags) Catch::applyFilenamesAsTags(config);
#endif
  std::vector<const Catch::TestCaseInfo*> cases;
  for (const auto& each : Catch::getAllTestCasesSorted(config)) {
    if (!Catch::filterTests({each}, config.testSpec(), config).empty())
      cases.push_back(&each.getTestCaseInfo());
  }
#if CATCH_VERSION_MAJOR >= 3
  cases = Catch::createShard(cases, data.shardCount, data.shardIndex);
#endif
  return cases;
}

/// report.xml becomes report-2.xml. "-" and names such as "%stderr" are no files.
std::string numbered(const std::string& file, std::size_t number) {
  if (file.empty() || file == "-" || file[0] == '%') return file;
  std::filesystem::path path = file;
  return path.replace_filename(path.stem().string() + "-" + std::to_string(number) +
                               path.extension().string());
}

/// It picks the case by a tag, since a filter cannot spell every name.
Catch::ConfigData only(Catch::ConfigData data, const Catch::TestCaseInfo& chosen,
                       std::size_t number) {
  auto& tagged = const_cast<Catch::TestCaseInfo&>(chosen);
  data.testsOrTags = {"[this-process]"};
#if CATCH_VERSION_MAJOR >= 3
  tagged.tags.emplace_back("this-process");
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
  tagged.lcaseTags.emplace_back("this-process");
  data.outputFilename = numbered(data.outputFilename, number);
#endif
  return data;
}

}  // namespace

/// Returns in each child too, with the status of its one case.
int sc_main(int argc, char* argv[]) {
  Catch::Session session;
  if (const int status = session.applyCommandLine(argc, argv)) return status;
  const auto cases = chosen_cases(session);
  if (cases.size() < 2) return session.run();

  std::size_t ran = 0, failed = 0;
  for (const Catch::TestCaseInfo* each : cases) {
    std::cout.flush();
    const pid_t child = fork();
    if (child == 0) {
      session.useConfigData(only(session.configData(), *each, ran + 1));
      return session.run() == 0 ? passed : 1;
    }
    int status = 1;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    ++ran;
    if (WIFEXITED(status) && WEXITSTATUS(status) == passed) continue;
    std::cerr << "FAILED: " << each->name;
    if (child < 0) std::cerr << " (" << std::strerror(errno) << ")";
    if (child > 0 && WIFSIGNALED(status)) std::cerr << " (" << strsignal(WTERMSIG(status)) << ")";
    std::cerr << '\n';
    if (static_cast<int>(++failed) == session.configData().abortAfter) break;
  }
  std::cerr << ran - failed << " of " << ran << " test cases passed, each in its own process\n";
  return failed > 0 ? 1 : 0;
}
