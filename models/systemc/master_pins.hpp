#pragma once

#include "display_module.hpp"

namespace lcdsim {

/// Puts a Host's edges on a bus master's ports. The caller's thread queues them for the master's
/// one process, since a resolved signal takes each process for another driver.
///
/// No interval comes out shorter than the host asked for. One that the kernel rounds up, or in
/// which a target stretches SCL, delays all that follows, so the host's time can fall behind the
/// kernel's.
class MasterPins final : public DisplayLink {
 public:
  explicit MasterPins(const Setup& setup);

  void send(Span<Edge> edges) override;
  void send(const Burst& burst) override;
  void send(const Recording& recording) override { model_->apply(recording); }
  Levels sense(Time now, PinSet sampled) override;
  /// A Host asks how long to wait and how pixels are packed, so there is a model that sees its
  /// edges.
  const Device& look(Time now) override;

  Time host_time() const { return kernel_time() - lag_; }
  const Device& model() const { return *model_; }
  void use(std::vector<PinPort*> ports);
  const std::vector<PinPort*>& ports() const { return ports_; }
  /// From now on it is told when the host samples.
  void tell(DisplayModule& display) { display_ = &display; }
  DisplayModule* display() const { return display_; }
  /// Shows the model what someone else does to the display's supply or RESET.
  void follow(const PinPort& port);

  /// The body of the master's process, which is sensitive to due().
  void drive();
  const sc_core::sc_event& due() const { return due_; }
  /// Whether the caller left a wait by an exception, as throw_it() makes it do.
  bool was_interrupted() const { return is_waiting_; }
  /// Drops the edges that are still to come, and makes the pins idle.
  void abandon();

 private:
  void wait_for(Time at);
  void write_ports();
  void update_model();
  void show_model(Edge edge);

  std::unique_ptr<Device> model_;
  std::vector<PinPort*> ports_;
  const PinPort* stretchable_ = nullptr;  ///< I2C's SCL
  DisplayModule* display_ = nullptr;
  PinSet followed_;
  Levels of_others_;  ///< on the pins that are followed

  std::vector<Edge> queue_;
  std::size_t driven_ = 0, modelled_ = 0;  ///< of the queue
  sc_core::sc_event due_{"due"}, drained_{"drained"};
  Levels levels_;
  std::optional<Levels> written_;
  std::optional<Time> released_at_;  ///< while SCL has yet to follow
  Time lag_{};
  bool is_waiting_ = false;
};

}  // namespace lcdsim
