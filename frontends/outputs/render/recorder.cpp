#include "recorder.hpp"

#include <lcdsim/frontends/outputs/history/player.hpp>

namespace lcdsim::render {
namespace {

void finish_film(Animation& animation, const Device& last, Session& session) {
  animation.finish(last);
  if (!animation.has_cut_a_pause()) return;
  session.note_once("pause", fmt::format("the animation cuts each pause in the traffic to {}",
                                         to_string(Animation::longest_pause)));
}

}  // namespace

void Recorder::connect(DisplayLink& link) {
  link_ = &link;
  animation_.emplace(file_, link.look(0_ps),
                     [&link](Time at) -> const Device& { return link.look(at); });
}

void Recorder::send(Span<Edge> edges) {
  if (!animation_) return link_->send(edges);
  while (!edges.empty()) {
    animation_->run_until(edges[0].at);
    const auto is_due = [&](const Edge& edge) { return edge.at <= animation_->next_look(); };
    const auto due =
        edges.first(std::partition_point(edges.begin(), edges.end(), is_due) - edges.begin());
    link_->send(due);
    animation_->note_traffic(due.back().at);
    edges = edges.from(due.size());
  }
}

void Recorder::send(const Burst& burst) {
  if (!animation_) return link_->send(burst);
  for (Burst rest = burst; !rest.words.empty();) {
    animation_->run_until(rest.start);
    const auto count = std::min<std::size_t>(
        (animation_->next_look() - rest.start) / rest.word_time() + 1, rest.words.size());
    link_->send(rest.part(0, count));
    animation_->note_traffic(rest.part(0, count).end());
    rest = rest.part(count, rest.words.size() - count);
  }
}

Levels Recorder::sense(Time now, PinSet sampled) {
  if (animation_) animation_->run_until(now);
  return link_->sense(now, sampled);
}

const Device& Recorder::look(Time now) {
  if (animation_) animation_->run_until(now);
  return link_->look(now);
}

void Recorder::finish(Session& session) {
  finish_film(animation_.value(), session.look(), session);
  animation_.reset();
}

void record(const history::History& history, const std::string& path, Session& session) {
  OutputFile file(path);
  history::Player player(history);
  Animation animation(file, player.start_at(0),
                      [&](Time at) -> const Device& { return player.seek(at); });
  for (const auto& [from, to] : history.activity()) {
    animation.run_until(from);
    animation.note_traffic(to);
  }
  animation.run_until(history.end());
  finish_film(animation, player.seek(history.end()), session);
  file.commit();
}

}  // namespace lcdsim::render
