#include "traces.hpp"

namespace lcdsim {

using sc_core::sc_trace;

void Traces::trace_fields(sc_core::sc_trace_file* file, const std::string& name) {
  const std::vector<Field> fields = device().fields();
  fields_.resize(fields.size());
  for (std::size_t index = 0; index < fields.size(); ++index) {
    fields_[index] = fields[index].value;
    sc_trace(file, fields_[index], name + "." + fields[index].name, fields[index].bits);
  }
  latest_fields_ = fields_;
  follow_fields();
}

void Traces::trace_scan(sc_core::sc_trace_file* file, const std::string& name) {
  const ScanState& state = scan_.state;
  if (const int commons = device().drive_lines().commons; commons > 0) {
    sc_trace(file, state.osc, name + ".OSC");
    sc_trace(file, state.cl1, name + ".CL1");
    sc_trace(file, state.m, name + ".M");
    sc_trace(file, state.com, name + ".COM", commons);
    sc_trace(file, seg_, name + ".SEG");
  } else {
    sc_trace(file, state.line, name + ".scan_line");
    sc_trace(file, state.ram_x, name + ".ram_x");
    sc_trace(file, state.ram_y, name + ".ram_y");
  }
  follow_scan({}, true);
}

void Traces::on_fields(Time at, const std::vector<Field>& fields) {
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const std::uint32_t value = fields[index].value;
    if (std::exchange(latest_fields_[index], value) != value)
      field_changes_.push_back({at, index, value});
  }
}

void Traces::on_scan(Time at, const ScanState& state, const Segments& segments) {
  const auto shown = [](const ScanState& of) {
    return std::tie(of.line, of.osc, of.cl1, of.m, of.com, of.ram_x, of.ram_y);
  };
  const ScanChange& last = scan_changes_.empty() ? scan_ : scan_changes_.back();
  if (shown(state) != shown(last.state)) scan_changes_.push_back({at, state, segments});
}

void Traces::show(const ScanChange& change) {
  const auto put = [](auto& port, const auto& value) {
    if (port.size() > 0) port->write(value);
  };
  if (change.segments != scan_.segments) {
    for (int bit = 0; bit < max_segments; ++bit) seg_[bit] = change.segments[bit];
    put(module_.seg, seg_);
  }
  scan_ = change;
  put(module_.osc, scan_.state.osc);
  put(module_.cl1, scan_.state.cl1);
  put(module_.m, scan_.state.m);
  put(module_.com, scan_.state.com);
}

Time Traces::play(Time now) {
  if (device().now() == now) sample();
  for (; !field_changes_.empty() && field_changes_.front().at <= now; field_changes_.pop_front())
    fields_[field_changes_.front().index] = field_changes_.front().value;
  for (; !scan_changes_.empty() && scan_changes_.front().at <= now; scan_changes_.pop_front())
    show(scan_changes_.front());
  // A sample that is overdue waits for a spike filter, which wakes the module by itself.
  return std::min({next_sample() > now ? next_sample() : forever,
                   field_changes_.empty() ? forever : field_changes_.front().at,
                   scan_changes_.empty() ? forever : scan_changes_.front().at});
}

}  // namespace lcdsim
