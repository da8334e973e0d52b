#include "photograph.hpp"

#include <lcdsim/frontends/outputs/history/player.hpp>

#include "animation.hpp"

namespace lcdsim::render {
namespace {

/// After this many response times, nothing of a picture is left to see.
constexpr int responses_remembered = 3;
constexpr Time between_looks = 10_ms;

PixelResponse response_at(Time end, const Glass& glass, const history::History& history) {
  history::Player player(history);
  Time at =
      std::max(history.begin(), end - responses_remembered * std::max(glass.rise, glass.fall));
  PixelResponse response(glass, player.seek(at).picture(Moment::Scanned));
  for (at += between_looks; at <= end; at += between_looks)
    response.follow(player.seek(at).picture(Moment::Scanned), between_looks);
  return response;
}

}  // namespace

bool photograph_needs_history(const Setup& setup) {
  return setup.glass().rise > setup.display().glass.rise;
}

Image photograph(const Device& device, const history::History* history) {
  const Glass glass = device.setup().glass();
  const Picture last = device.picture(Moment::Settled);
  if (history == nullptr || !photograph_needs_history(device.setup()))
    return Renderer(glass).draw(PixelResponse(glass, last));
  PixelResponse response = response_at(device.now(), glass, *history);
  response.follow(last, Animation::tail);
  return Renderer(glass).draw(response);
}

}  // namespace lcdsim::render
