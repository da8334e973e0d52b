// The VPI module: the system tasks that lcdsim.v calls, and the callbacks that run a display.

#include <algorithm>
#include <cmath>
#include <deque>
#include <string>
#include <vector>

#include "hdl.hpp"
#include "vpi.hpp"

namespace lcdsim::hdl {
namespace {

/// So many ticks of the simulation take so many picoseconds. One of the two is 1.
struct Scale {
  std::int64_t ticks, ps;
};

const Scale& scale() {
  static const Scale found = [] {
    const double ps = std::pow(10, 12 + vpi_get(vpiTimePrecision, nullptr));
    return Scale{std::max(std::llround(1 / ps), 1LL), std::max(std::llround(ps), 1LL)};
  }();
  return found;
}

std::int64_t now() {
  const std::uint64_t latest = INT64_MAX / scale().ps;
  return static_cast<std::int64_t>(std::min(ticks() / scale().ticks, latest)) * scale().ps;
}

s_vpi_value get(vpiHandle object, std::int32_t format) {
  s_vpi_value value{format, {}};
  vpi_get_value(object, &value);
  return value;
}

int integer(vpiHandle object) { return get(object, vpiIntVal).value.integer; }
std::string string(vpiHandle object) { return get(object, vpiStringVal).value.str; }

void put(vpiHandle object, int integer) {
  s_vpi_value value{vpiIntVal, {}};
  value.value.integer = integer;
  vpi_put_value(object, &value, nullptr, vpiNoDelay);
}

void put(vpiHandle object, const char* text, std::int32_t format = vpiStringVal) {
  s_vpi_value value{format, {text}};
  vpi_put_value(object, &value, nullptr, vpiNoDelay);
}

constexpr Lines inputs =
    (line_at(line_count) - line_at(output_count)) | line_at(first_line_of("scl"));

/// An lcdsim_model.
class Model {
 public:
  Model(vpiHandle scope, int id) : id_(id), scope_(scope) {
    for (const Port& port : ports) {
      vpiHandle net = find(port.name);
      Net& added = nets_.emplace_back(
          Net{this, net, first_line_of(port.name), std::min(port.width, vpi_get(vpiSize, net))});
      read(added);
      s_vpi_time no_time{vpiSuppressTime, 0, 0, 0};
      s_vpi_value no_value{vpiSuppressVal, {}};
      s_cb_data on_change{cbValueChange, changed, net, &no_time, &no_value, 0, &added};
      vpi_register_cb(&on_change);
    }
    step();
  }

 private:
  struct Net {
    Model* model;
    vpiHandle handle;
    int first_line, width;
  };

  static std::int32_t changed(s_cb_data* data) {
    const Net& net = *static_cast<Net*>(data->user_data);
    net.model->read(net);
    net.model->step();
    return 0;
  }

  static std::int32_t woken(s_cb_data* data) {
    Model& model = *static_cast<Model*>(data->user_data);
    model.timer_ = nullptr;
    model.step();
    return 0;
  }

  vpiHandle find(const char* name) const { return vpi_handle_by_name(name, scope_); }

  void read(const Net& net) {
    const s_vpi_strengthval* const bits = get(net.handle, vpiStrengthVal).value.strength;
    for (int bit = 0; bit < net.width; ++bit) {
      const auto [logic, s0, s1] = bits[bit];
      const Lines line = line_at(net.first_line + bit);
      const auto set = [line](Lines& lines, bool is_in) {
        lines = is_in ? lines | line : lines & ~line;
      };
      const bool is_weak = std::max(s0, s1) < vpiStrongDrive;
      set(wires_.low, logic == vpi0 || (logic == vpiX && !is_weak));
      set(wires_.high, (logic == vpi1 || logic == vpiX) && !is_weak);
      set(wires_.pulled_up, logic == vpi1 && is_weak);
      // Only `unconnected_drive tells an open input from one that floats.
      set(wires_.open, logic == vpi0 && s0 == vpiPullDrive && (line & inputs) != 0);
    }
  }

  void step() {
    const std::int64_t due =
        lcdsim_hdl_step(id_, now(), wires_.low, wires_.high, wires_.pulled_up, wires_.open);
    if (due != due_ || timer_ == nullptr) wake_at(due);
    if (lcdsim_hdl_severity(id_) >= 0) put(has_news_, 1);
    const Wires output{lcdsim_hdl_low(id_), lcdsim_hdl_high(id_), lcdsim_hdl_pulled_up(id_)};
    if (output.low != output_.low || output.high != output_.high ||
        output.pulled_up != output_.pulled_up)
      write(output);
  }

  void wake_at(std::int64_t due) {
    if (timer_ != nullptr) vpi_remove_cb(timer_);
    due_ = due;
    timer_ = nullptr;
    if (due == INT64_MAX) return;
    const std::uint64_t delay = (due + scale().ps - 1) / scale().ps * scale().ticks - ticks();
    s_vpi_time time{vpiSimTime, static_cast<std::uint32_t>(delay >> 32),
                    static_cast<std::uint32_t>(delay), 0};
    s_cb_data on_time{cbAfterDelay, woken, nullptr, &time, nullptr, 0, this};
    timer_ = vpi_register_cb(&on_time);
  }

  /// The nets may call back at once.
  void write(const Wires& output) {
    output_ = output;
    std::string driven, pulled;
    for (int line = output_count - 1; line >= 0; --line) {
      driven += "z01x"[(output.low >> line & 1) | (output.high >> line & 1) << 1];
      pulled += "z1"[output.pulled_up >> line & 1];
    }
    put(find("pulled"), pulled.c_str(), vpiBinStrVal);
    put(find("driven"), driven.c_str(), vpiBinStrVal);
  }

  int id_;
  vpiHandle scope_, has_news_ = find("has_news"), timer_ = nullptr;
  std::int64_t due_ = INT64_MAX;
  std::deque<Net> nets_;
  Wires wires_, output_;
};

using Arguments = std::vector<vpiHandle>;

/// Of the task that is being called.
vpiHandle scope() { return vpi_handle(vpiScope, vpi_handle(vpiSysTfCall, nullptr)); }

void open(const Arguments& arguments) {
  const std::string path = vpi_get_str(vpiFullName, vpi_handle(vpiScope, scope()));
  put(arguments[0], lcdsim_hdl_open(path.c_str(), string(arguments[1]).c_str(),
                                    string(arguments[2]).c_str(), string(arguments[3]).c_str()));
}

void watch(const Arguments& arguments) {
  static std::deque<Model> models;
  models.emplace_back(scope(), integer(arguments[0]));
}

/// Tasks, since the compiler would have to be told the type of a function. A result goes to the
/// first argument.
struct Task {
  const char* name;
  void (*run)(const Arguments&);
};

const Task tasks[] = {
    {"$lcdsim_open", open},
    {"$lcdsim_watch", watch},
    {"$lcdsim_severity", [](const Arguments& a) { put(a[0], lcdsim_hdl_severity(integer(a[1]))); }},
    {"$lcdsim_message", [](const Arguments& a) { put(a[0], lcdsim_hdl_message(integer(a[1]))); }},
    {"$lcdsim_text",
     [](const Arguments& a) { put(a[0], lcdsim_hdl_text(integer(a[1]), now(), integer(a[2]))); }},
    {"$lcdsim_dot",
     [](const Arguments& a) {
       put(a[0], lcdsim_hdl_dot(integer(a[1]), now(), integer(a[2]), integer(a[3])));
     }},
    {"$lcdsim_errors",
     [](const Arguments& a) { put(a[0], lcdsim_hdl_errors(integer(a[1]), now())); }},
    {"$lcdsim_passed",
     [](const Arguments& a) { put(a[0], lcdsim_hdl_passed(integer(a[1]), now())); }}};

std::int32_t call(void* task) {
  Arguments arguments;
  vpiHandle each = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, nullptr));
  while (vpiHandle argument = vpi_scan(each)) arguments.push_back(argument);
  static_cast<const Task*>(task)->run(arguments);
  return 0;
}

std::int32_t finish(s_cb_data* /*data*/) {
  lcdsim_hdl_finish_all(now());
  return 0;
}

void start_up() {
  for (const Task& task : tasks) {
    const s_vpi_systf_data data{
        vpiSysTask, 0, task.name, call, nullptr, nullptr, const_cast<Task*>(&task)};
    vpi_register_systf(&data);
  }
  s_cb_data at_the_end{cbEndOfSimulation, finish, nullptr, nullptr, nullptr, 0, nullptr};
  vpi_register_cb(&at_the_end);
}

}  // namespace
}  // namespace lcdsim::hdl

extern "C" {
void (*vlog_startup_routines[])() = {lcdsim::hdl::start_up, nullptr};
}
