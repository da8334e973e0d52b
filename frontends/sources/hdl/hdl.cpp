#include "hdl.hpp"

#include <algorithm>

#include <strings.h>

#include "instance.hpp"

using namespace lcdsim::hdl;

namespace {

/// Never destroyed, as reports are printed while the process exits.
std::deque<Instance>& instances = *new std::deque<Instance>;

Instance& instance(int id) { return instances.at(id - 1); }

/// bench.lcd, from bench.lcd.model or :bench:lcd:model:
std::string path_around(std::string scope) {
  if (scope.front() == ':') {
    scope = scope.substr(1, scope.size() - 2);
    std::replace(scope.begin(), scope.end(), ':', '.');
  }
  return scope.substr(0, scope.rfind('.'));
}

/// In any case, as VHDL's names are.
bool ends_in(const std::string& path, const std::string& end) {
  return path.size() >= end.size() &&
         strcasecmp(path.c_str() + path.size() - end.size(), end.c_str()) == 0;
}

}  // namespace

int lcdsim_hdl_open(const char* scope, const char* family, const char* display,
                    const char* settings) {
  instances.emplace_back(path_around(scope), family, display, settings);
  return static_cast<int>(instances.size());
}

int lcdsim_hdl_find(const char* name) {
  int found = 0;
  for (int id = 1; id <= static_cast<int>(instances.size()); ++id) {
    if (ends_in("." + instance(id).path(), std::string(".") + name)) found = found == 0 ? id : -1;
  }
  return found;
}

std::int64_t lcdsim_hdl_step(int id, std::int64_t now, Lines low, Lines high, Lines pulled_up,
                             Lines open) {
  return instance(id).step(Picoseconds(now), {low, high, pulled_up, open}).count();
}

Lines lcdsim_hdl_low(int id) { return instance(id).output().low; }
Lines lcdsim_hdl_high(int id) { return instance(id).output().high; }
Lines lcdsim_hdl_pulled_up(int id) { return instance(id).output().pulled_up; }
int lcdsim_hdl_severity(int id) { return static_cast<int>(instance(id).severity()); }
const char* lcdsim_hdl_message(int id) { return instance(id).take_message(); }
void lcdsim_hdl_note(int id, const char* text) { instance(id).note(text); }
void lcdsim_hdl_finish(int id, std::int64_t now) { instance(id).finish(Picoseconds(now)); }

void lcdsim_hdl_finish_all(std::int64_t now) {
  for (Instance& each : instances) each.finish(Picoseconds(now));
}

const char* lcdsim_hdl_text(int id, std::int64_t now, int row) {
  return instance(id).text(Picoseconds(now), row);
}

int lcdsim_hdl_dot(int id, std::int64_t now, int x, int y) {
  return instance(id).dot(Picoseconds(now), x, y);
}

int lcdsim_hdl_errors(int id, std::int64_t now) { return instance(id).errors(Picoseconds(now)); }
int lcdsim_hdl_passed(int id, std::int64_t now) { return instance(id).passed(Picoseconds(now)); }
