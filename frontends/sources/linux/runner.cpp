// The program's time. lcdsim acts only while all of the program waits, and then does one thing: it
// ends the wait that is due first, or serves one call. So threads take their turns in the same
// order in every run.

#include <algorithm>
#include <csignal>

#include <poll.h>
#include <sched.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "callers.hpp"
#include "outside.hpp"
#include "private_folder.hpp"
#include "process_tree.hpp"
#include "terminal_settings.hpp"
#include "timers.hpp"

namespace lcdsim::linux {
namespace {

using protocol::Operation;
using protocol::Order;
using Wall = std::chrono::steady_clock;

/// A call on a Raspberry Pi from C, and one from Python on an old Pi; both estimates.
constexpr Time usual_call_cost = 5_us, slowest_call_cost = 20_us;
/// From a shell to a small program's first call, on the same two; estimates too.
constexpr Time usual_start_cost = 2_ms, slowest_start_cost = 10_ms;
/// Long enough for the display's spike filters to pass on the last edge.
constexpr Time exit_time = 20_us;
/// The real time that a program gets when only something from outside could wake it.
constexpr Time longest_stall = 1_s;

/// The connection of one thread.
struct Client {
  Descriptor channel;
  pid_t process = 0, thread = 0;
  std::optional<protocol::Request> call = {};  ///< that it waits in
  std::string text = {};
  Time wakes_at = forever;
  std::uint64_t turn = 0;                   ///< when it last got on
  std::optional<std::string> command = {};  ///< of its process, from the thread's first call on
};

/// What has moved the pins.
struct Caller {
  std::string stack, command;
};

class Runner final : public Source {
 public:
  Runner(const Request& request, Session& session)
      : session_(session), system_(request, session), folder_(request), callers_(folder_.path()) {
    system_.pi.on_input = [this] { system_.poll_lines(); };
    tree_.adopt(launch(request, folder_));
  }
  ~Runner() override { tree_.kill_all(); }
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;

  Controls* controls() override { return &system_.pi.controls(); }

  Time run_until(Time end) override {
    run(end);
    if (now() < end && !stop_requested()) advance(end);
    return now();
  }

  void finish(std::optional<Time> limit) {
    run(limit.value_or(forever));
    if (tree_.is_empty() || !limit) advance(now() + exit_time);
    tree_.kill_all();
    terminal_.restore();
    folder_.remove();
  }

  Origin origin_at(Time at) override {
    const Caller* const caller = asking_ ? &*asking_ : trail_.behind(at);
    return caller != nullptr ? callers_.of(caller->stack, caller->command) : Origin();
  }

  Time timing_tolerance(Time from, Time to) override {
    if (system_.request.call_cost) return {};
    return (slowest_call_cost - usual_call_cost) * calls_.count_between(from, to) +
           (slowest_start_cost - usual_start_cost) * starts_.count_between(from, to);
  }

  /// Says what the program did instead, if the run has failed.
  void advise() override {
    if (session_.outcome.passed()) return;
    const PortDrive& gpio = system_.pi.gpio();
    Names unwired;
    for (Offset line = 0; line < line_count; ++line) {
      if ((gpio.driven() & ~system_.pi.wired() & only(line)) != 0)
        unwired.push_back(std::to_string(line));
    }
    if (!unwired.empty())
      session_.note_once(
          "unwired",
          fmt::format("the program also drove GPIO {}, which no --pin names", listed(unwired)));
    const auto& opened = system_.opened;
    if (!session_.outcome.verdict.silence || (opened.empty() && has_failed_)) return;
    session_.note_once(
        "opened",
        opened.empty()
            ? "the program opened no I2C, SPI or GPIO device that lcdsim could see; one that is "
              "statically linked, or started without LD_PRELOAD, bypasses lcdsim"
            : fmt::format(
                  "the program opened {}{}", listed({opened.begin(), opened.end()}),
                  opened.count("/dev/spidev0.1") > 0 && !system_.pi.is_wired(Pin::CS, spi_ce1)
                      ? "; for the chip select of spidev0.1, give --pin CS=7"
                      : ""));
  }

 private:
  Time now() { return system_.now(); }

  void advance(Time to) {
    system_.pi.driver().wait_until(to);
    publish();
    session_.keep_pace(now());
  }

  void publish() {
    system_.pi.driver().flush();
    folder_.clock().now = std::chrono::ceil<std::chrono::nanoseconds>(now()).count();
    system_.poll_lines();
  }

  void pay_for_a_call() {
    calls_.add(now() + 1_ps);
    system_.pi.driver().wait(system_.request.call_cost.value_or(usual_call_cost));
  }

  /// At a thread's first call. A script that starts a process for each byte is slow for that
  /// reason.
  void meet(Client& client) {
    const auto is_known = [&](const Client& each) {
      return each.process == client.process && each.command;
    };
    if (!tree_.is_program(client.process) &&
        std::none_of(clients_.begin(), clients_.end(), is_known)) {
      starts_.add(now() + 1_ps);
      system_.pi.driver().wait(usual_start_cost);
    }
    client.command = command_line_of(client.process);
  }

  /// Until `end`, or the end of the program. Without an `end`, its other processes do not count.
  void run(Time end) {
    Wall::time_point acted = Wall::now(), shown = acted;
    const bool ends_with_window = end == forever && session_.is_live();
    for (int tries = 0; !stop_requested() && !(ends_with_window && !session_.is_live());) {
      // Most often the program is back within microseconds.
      const bool has_news = listen(tries < 50 ? 0 : tries < 200 ? 50'000 : 1'000'000);
      const ProcessTree::State state = tree_.state(blocked_threads());
      if (tree_.is_empty() || (end == forever && tree_.status())) break;
      tries = has_news ? 0 : tries + 1;
      if (state != ProcessTree::State::Running && !listen(0)) {
        if (now() >= end) break;
        if (act(end, state == ProcessTree::State::Busy, Wall::now() - acted)) {
          acted = Wall::now();
          tries = 0;
        }
      }
      if (tries > 0) sched_yield();
      if (!session_.is_live()) {
        session_.progress.show(now(), end);
      } else if (Wall::now() - std::max(acted, shown) > std::chrono::milliseconds(20)) {
        session_.yield(now());
        shown = Wall::now();
      }
    }
    session_.progress.hide();
    listen(0);
    report_failure();
  }

  /// Not those that sleep, which a signal may wake at any moment.
  std::set<pid_t> blocked_threads() const {
    std::set<pid_t> threads;
    for (const Client& client : clients_) {
      if (client.call) threads.insert(client.thread);
    }
    return threads;
  }

  /// False if it is too early for anything.
  bool act(Time end, bool is_busy, Time waited) {
    const auto first_by = [&](auto key) {
      return std::min_element(clients_.begin(), clients_.end(),
                              [&](auto& a, auto& b) { return key(a) < key(b); });
    };
    const auto sleeper = first_by(
        [](const Client& each) { return std::tuple(each.wakes_at, each.turn, each.thread); });
    const auto caller =
        first_by([](const Client& each) { return std::tuple(!each.call, each.turn, each.thread); });
    const Time wake = sleeper != clients_.end() ? sleeper->wakes_at : forever,
               ring = timers_.next();
    if (is_busy && std::min(wake, ring) != forever)
      note_real_time(fmt::format("a thread computed for over {} without a pause",
                                 to_string(ProcessTree::patience)));
    if (std::min(wake, ring) <= now()) {
      ring <= wake ? timers_.expire_next([&](pid_t process) { return has_client(process); })
                   : wake_up(*sleeper);
      return true;
    }
    if (caller != clients_.end() && caller->call) {
      serve(*caller);
      return true;
    }

    const Time event = std::min({wake, ring, system_.next_event()}),
               next = std::min({event, end, session_.end_of_slice(now())});
    const bool is_connected = outside_.is_connected();
    if (is_connected && event != forever) note_real_time("it had a connection to a server");
    const bool is_bypassed = event != forever && has_process_in_real_time();
    if (is_bypassed) note_real_time("one of its processes ran without lcdsim's library");
    const Time needed = is_busy || is_connected || is_bypassed ? next - now()
                        : event == forever ? std::min(next - now(), longest_stall)
                                           : 0_ps;
    if (next == forever || waited < needed) return false;
    advance(next);
    return true;
  }

  /// One that is statically linked, or was started without LD_PRELOAD.
  bool has_process_in_real_time() const {
    std::set<pid_t> connected;
    for (const Client& client : clients_) connected.insert(client.process);
    return tree_.has_process_without(folder_.path().string() + protocol::clock_name, connected);
  }

  void note_real_time(const std::string& why) {
    session_.note_once(
        "real time",
        fmt::format("for a while the program ran in real time, since {}; another run may differ",
                    why));
  }

  void wake_up(Client& client) {
    client.wakes_at = forever;
    client.turn = ++turns_;
    pay_for_a_call();
    advance(now());
    tgkill(client.process, client.thread, protocol::wake_signal());
  }

  bool has_client(pid_t process) const {
    return std::any_of(clients_.begin(), clients_.end(),
                       [&](const Client& each) { return each.process == process; });
  }

  // ---- Calls.

  void serve(Client& client) {
    const protocol::Request request = *std::exchange(client.call, std::nullopt);
    client.turn = ++turns_;
    Call call(client.channel);
    Order result{Order::Result};
    system_.pi.driver().wait_until(from_nanoseconds(request.seen));
    if (!client.command && request.operation != Operation::Settle) meet(client);
    try {
      result = perform(call, request, client);
    } catch (const Errno& error) {
      result.value = -error.number;
    }
    advance(now());
    call.end(result);
  }

  Order perform(Call& call, const protocol::Request& request, const Client& client) {
    const auto [first, second, third] = request.arguments;
    if (request.operation == Operation::Open)
      return {Order::Result, system_.open(call, client.text, static_cast<int>(first))};
    if (request.operation == Operation::Settle) {
      if (first != 0) pay_for_a_call();
      return {Order::Result};
    }
    if (request.operation == Operation::SetTimer) {
      timers_.set(call, request, client.process);
      return {Order::Result};
    }
    const auto found = system_.files.find(request.file);
    if (found == system_.files.end()) return {Order::Natively};
    File& file = *found->second;
    if (request.operation == Operation::Rewind) {
      file.rewind();
      return {Order::Result};
    }
    pay_for_a_call();
    trail_.add(now()) = {client.text, client.command.value()};
    const std::size_t size = std::min<std::uint64_t>(second, longest_write);
    if (request.operation == Operation::Ioctl)
      return {Order::Result, file.ioctl(call, static_cast<unsigned>(first), second)};
    require(file.access != (request.operation == Operation::Write ? O_RDONLY : O_WRONLY), EBADF);
    if (request.operation == Operation::Write)
      return {Order::Result,
              static_cast<std::int64_t>(file.write(call.get<std::uint8_t>(first, size)))};
    const auto bytes = file.read(size);
    if (!bytes) return {Order::Natively};
    call.copy_to(first, bytes->data(), bytes->size());
    return {Order::Result, static_cast<std::int64_t>(bytes->size())};
  }

  // ---- Listening.

  /// Takes in all that has come, and says whether there was anything.
  bool listen(long nanoseconds) {
    std::vector<pollfd> list = {{folder_.listener(), POLLIN, 0}};
    for (const auto& [inode, file] : system_.files) list.push_back({file->socket, POLLIN, 0});
    for (const Client& client : clients_) list.push_back({client.channel, POLLIN, 0});
    const timespec patience{0, nanoseconds};
    if (ppoll(list.data(), list.size(), &patience, nullptr) <= 0) return false;
    auto polled = list.begin() + 1;
    for (auto file = system_.files.begin(); file != system_.files.end();)
      file = (polled++)->revents == 0 || take_stream(*file->second) ? std::next(file)
                                                                    : system_.files.erase(file);
    clients_.remove_if(
        [&](Client& client) { return (polled++)->revents != 0 && !take_request(client); });
    if (list[0].revents != 0) accept_client();
    return true;
  }

  void accept_client() {
    Descriptor channel(checked(accept4(folder_.listener(), nullptr, nullptr, SOCK_CLOEXEC),
                               "serve so many threads"));
    ucred peer{};
    socklen_t size = sizeof peer;
    getsockopt(channel, SOL_SOCKET, SO_PEERCRED, &peer, &size);
    // A thread that is stopped within a call must not stop lcdsim.
    const timeval patience{10, 0};
    setsockopt(channel, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    clients_.push_back({std::move(channel), peer.pid});
  }

  /// What stdio writes to a descriptor that it has not opened itself does not pass through the
  /// library, and so has no line and gets no error. False once the file is closed.
  bool take_stream(File& file) {
    for (;;) {
      const ssize_t size = recv(file.socket, nullptr, 0, MSG_DONTWAIT | MSG_PEEK | MSG_TRUNC);
      if (size <= 0) return size < 0 && errno == EAGAIN;
      Bytes bytes(size);
      recv(file.socket, bytes.data(), bytes.size(), 0);
      pay_for_a_call();
      trail_.add(now()) = {};
      try {
        file.write(bytes);
      } catch (const Errno& error) {
        session_.note_once(
            "stdio",
            fmt::format("a write through stdio failed, of which the program was not told: {}",
                        std::strerror(error.number)));
      }
      publish();
    }
  }

  /// False once the thread has gone.
  bool take_request(Client& client) {
    char packet[protocol::largest_packet];
    protocol::Request request{};
    const ssize_t size = recv(client.channel, packet, sizeof packet, MSG_DONTWAIT);
    if (size < static_cast<ssize_t>(sizeof request)) return false;
    std::memcpy(&request, packet, sizeof request);
    const std::string text(packet + sizeof request, packet + size);
    const auto first = static_cast<int>(request.arguments[0]);
    client.thread = request.thread;
    switch (request.operation) {
      case Operation::Sleep:
      case Operation::Wait:
        client.wakes_at = from_nanoseconds(std::max(request.arguments[0], request.seen));
        if (request.operation == Operation::Sleep) tree_.heard_from(client.thread);
        break;
      case Operation::Cancel:
        client.wakes_at = forever;
        break;
      case Operation::Listen:
        outside_.listens(first);
        break;
      case Operation::Connect:
        outside_.connects(client.process, first, static_cast<int>(request.arguments[1]));
        break;
      case Operation::NotModelled:
        asking_ = {text.substr(text.find('\0') + 1), command_line_of(client.process)};
        system_.not_modelled(text.substr(0, text.find('\0')));
        asking_.reset();
        break;
      default:
        std::tie(client.call, client.text) = std::tie(request, text);
        tree_.heard_from(client.thread);
    }
    return true;
  }

  void report_failure() {
    const int status = tree_.status().value_or(0);
    if (status == 0 || stop_requested() || std::exchange(has_failed_, true)) return;
    const SourceLine program{system_.request.command[0], 0, {}};
    session_.fail({program, now(), "the program failed", "exit status 0",
                   WIFEXITED(status) ? fmt::format("exit status {}", WEXITSTATUS(status))
                                     : fmt::format("signal {} ({})", WTERMSIG(status),
                                                   strsignal(WTERMSIG(status)))});
  }

  Session& session_;
  System system_;
  PrivateFolder folder_;
  Callers callers_;
  TerminalSettings terminal_;
  ProcessTree tree_;
  Outside outside_;
  std::list<Client> clients_;
  Timers timers_{system_};
  std::uint64_t turns_ = 0;
  board::Trail<Caller> trail_;
  std::optional<Caller> asking_;       ///< for what is being reported as not modelled
  board::Trail<bool> calls_, starts_;  ///< only for their times
  bool has_failed_ = false;
};

}  // namespace

Finish attach(const Request& request, Session& session) {
  const auto runner = std::make_shared<Runner>(request, session);
  session.attach(runner);
  return [runner](std::optional<Time> limit) { runner->finish(limit); };
}

}  // namespace lcdsim::linux
