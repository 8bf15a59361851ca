#include "engine/spaces/update_modes.hpp"

namespace catchment {
namespace {

class AsynchronousSpace final : public StateSpace {
 public:
  using StateSpace::StateSpace;

  std::vector<State> next_states(const State& state) const override {
    std::vector<State> next;
    for (const Variable v : unstable_in(state)) next.push_back(State(state).flip(v));
    return next;
  }

  StateSet step(Direction direction, const StateSet& set) const override {
    return (wrap(store()->step(direction, handle(set))) & all()) | (set & steady_states());
  }

  StateSet entering(const StateSet& set) const override {
    return (wrap(store()->with_predecessors(handle(set))) - set) & all();
  }

  StateSet backward_closure_from(const StateSet& set,
                                 const std::function<StateSet()>& head_start) const override {
    return wrap(store()->close_from(handle(set), handle(all()), [&] { return handle(head_start()); }));
  }

  StateSet close(Direction direction, const StateSet& set, const StateSet& within) const override {
    return wrap(store()->close(direction, handle(set), handle(within)));
  }

  StateSet trim(Direction direction, const StateSet& set, const StateSet& held) const override {
    return wrap(store()->trim(direction, handle(set), handle(held | steady_states())));
  }

  std::vector<StateSet> backward_closures(std::span<const StateSet> sets) const override {
    std::vector<Store::Handle> handles;
    for (const StateSet& set : sets) handles.push_back(handle(set));
    std::vector<StateSet> closures;
    for (Store::Handle& closed : store()->close_each(handles, handle(all())))
      closures.push_back(wrap(std::move(closed)));
    return closures;
  }

  std::vector<Flip> flips(const StateSet& from, const StateSet& to) const override {
    std::vector<Flip> found;
    for (const Variable v : network().variables) {
      const StateSet neighbours = from & to.flipped(v);
      if (neighbours.empty()) continue;
      const Variable bit = bit_network().bit_of[v];
      for (const bool value : {false, true}) {
        const Expression switches = bit_network().unstable[bit] & Expression::literal(bit, !value);
        Count transitions = neighbours.count_common(wrap(store()->where(switches)));
        if (!transitions.is_zero()) found.push_back({v, value, std::move(transitions)});
      }
    }
    return found;
  }

 private:
  const Store::Handle& handle(const StateSet& set) const { return set.handle_in(*store()); }
};

}  // namespace

std::unique_ptr<StateSpace> make_asynchronous_space(Subnetwork network, std::shared_ptr<Store> store) {
  return std::make_unique<AsynchronousSpace>(std::move(network), std::move(store));
}

}  // namespace catchment
