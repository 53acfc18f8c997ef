#include "remote/Remote.h"

#include "remote/api/Api.h"

namespace pallet::remote {

struct Remote::Listener {
    Listener(Player& player, Address wanted, int port, std::string itsToken)
        : asked(std::move(wanted)), token(std::move(itsToken)), api(player),
          server({asked.host, port}, token, api) {}

    const Address asked;
    const std::string token;
    Api api;
    Server server;
};

Remote::Remote(Player& played, std::optional<Address> given, Hosts itsHosts)
    : player(played), hosts(std::move(itsHosts)), forced(std::move(given)) {
    if (forced)
        change([](Pairing& /*as it is*/) {});
    else
        keepUp();
}

Remote::~Remote() = default;

void Remote::keepUp() {
    try {
        if (const int before = std::exchange(pairing, Pairing::read()).timesTurnedOff;
            listener && before != pairing.timesTurnedOff)
            forced.reset();
        if (isWanted())
            pairing = Pairing::change([](Pairing& /*as it is*/) {});
        fault.clear();
        const Address wanted = forced.value_or(pairing.address);
        const bool isSamePlace = isWanted() && listener && listener->asked == wanted;
        if (isSamePlace && listener->token == pairing.token)
            return;
        const int port = isSamePlace ? listener->server.address().port : wanted.port;
        listener.reset();
        if (!isWanted())
            return;
        listener = std::make_unique<Listener>(player, wanted, port, pairing.token);
        player.library().lookAgain();
    } catch (const Error& error) {
        fault = error.what(); // tablets that are paired play on
    }
}

void Remote::change(const std::function<void(Pairing&)>& edit) {
    try {
        Pairing::change(edit);
        keepUp();
    } catch (const Error& error) {
        player.notify(fault = error.what());
    }
}

void Remote::turn(bool on) {
    if (!on) { // even if the disk is full
        forced.reset();
        listener.reset();
    }
    change([on](Pairing& stored) { stored.turn(on); });
}

void Remote::renew() {
    change([](Pairing& stored) { stored.token.clear(); });
}

Remote::Status Remote::status() const {
    if (!listener)
        return {isWanted(), {}, fault};
    return {true, linksTo(listener->server.address(), listener->token, hosts()), fault,
            listener->server.followers()};
}

} // namespace pallet::remote
