#pragma once

#include <functional>

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/frontends/run/scenario/scenario.hpp>
#include <lcdsim/frontends/sources/steps/steps.hpp>
#include <lcdsim/models/catalogue/catalogue.hpp>
#include <lcdsim/models/core/routines.hpp>

#include "catch.hpp"

namespace lcdsim::test {

using Settings = std::vector<std::pair<std::string, std::string>>;
/// A display with settings as on the command line: setup("hd44780-16x2", {{"vdd", "3"}}).
Setup setup(std::string_view display, const Settings& settings = {});

/// The rules of the errors and warnings, sorted.
Names problems(const Verdict& verdict);
/// Part of a monochrome picture as rows of '#' and '.'.
Names art(const Image& dots, Rectangle region);
std::uint32_t field(const Device& device, std::string_view name);
std::uint32_t cell(const Device& device, std::string_view memory, std::size_t address);

/// A display and its host without the kernel, so a test may have any number of them.
class Fixture {
 public:
  explicit Fixture(const Setup& setup);

  Host& host() { return *host_; }
  Driver& pins() { return host_->driver(); }
  const Device& device() { return host_->look(); }
  Verdict verdict() { return device().verdict(); }
  Names problems() { return test::problems(verdict()); }

  void commands(const Words& bytes) { host_->write(Register::Command, bytes); }
  void data(const Words& words) { host_->write(Register::Data, words); }
  void text(std::string_view characters) { data(device().encode(characters)); }

 private:
  std::unique_ptr<Device> device_;
  DirectLink link_;
  std::unique_ptr<Host> host_;
};

/// Runs a scenario without the kernel.
Outcome play(const scenario::Scenario& scenario, Observer* observer = nullptr);
Outcome play(const std::string& yaml);
/// The severity of a rule, by its short name, in a scenario's verdict; or "none".
std::string severity_of(std::string_view rule, const std::string& yaml);
/// Checks that a scenario passes, and returns its report as the program prints it.
std::string passes(const std::string& yaml);

// The rest elaborate SystemC, which a test case can do once.

/// Runs each scenario on a module through its pins, and on another through its socket. Checks that
/// both give the same report and picture, and returns the outcomes at the pins.
std::vector<Outcome> at_both_interfaces(const std::vector<scenario::Scenario>& scenarios);

/// A limit as its datasheet prints it, and traffic in which that interval has a given length.
struct LimitCase {
  std::string rule;
  Setup setup;
  Time limit;
  std::function<void(Host&, Time)> drive;
  bool is_maximum = false;
  bool warns_at_limit = false;  ///< as the module's chip is stricter
  Severity severity = Severity::Error;
};
/// Checks, at both interfaces, that each rule passes at its limit with no margin left, and is an
/// error 1 ns beyond it.
void check_limits(const std::vector<LimitCase>& cases);

}  // namespace lcdsim::test
