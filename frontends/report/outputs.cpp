#include "outputs.hpp"

#include <lcdsim/frontends/files/png.hpp>
#include <lcdsim/frontends/render/animation.hpp>
#include <lcdsim/frontends/render/renderer.hpp>

namespace lcdsim {

std::string contents_of(Output kind, const Outcome& outcome, const History* history) {
  switch (kind) {
    case Output::Junit:
      return junit_report({Result::of(outcome, nullptr)});
    case Output::Html:
      return html_report({Result::of(outcome, history)});
    case Output::Png:
      return encode_png(photograph(*outcome.device));
    case Output::Dots:
      return encode_png(outcome.device->dots());
    case Output::Record:
      return encode_animation(*history);
    default:
      return json_report(outcome);
  }
}

Outputs::Outputs(const OutputPaths& paths, bool keep_history, Session& session) {
  for (const auto& [kind, path] : paths) {
    if (kind == Output::Vcd) {
      session.add(vcd_.emplace(path));
    } else if (kind == Output::Log) {
      session.add(log_.emplace(path));
    } else {
      files_.try_emplace(kind, path);
    }
    keep_history = keep_history || kind == Output::Html || kind == Output::Record;
  }
  if (keep_history) session.add(*(history_ = std::make_unique<History>()));
}

DisplayLink& Outputs::connect(DisplayLink& link) {
  if (vcd_) vcd_->follow(link.look(0_ps));
  if (!history_) return link;
  history_->connect(link);
  return *history_;
}

void Outputs::write(const Outcome& outcome) {
  for (auto& [kind, file] : files_) file.write(contents_of(kind, outcome, history_.get()));
  if (vcd_) vcd_->commit();
  if (log_) log_->commit();
  for (auto& [kind, file] : files_) file.commit();
}

}  // namespace lcdsim
