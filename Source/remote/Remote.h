#pragma once

#include "player/Player.h"
#include "remote/Pairing.h"

namespace pallet::remote {

/// Lets tablets work a player that stands alone, while its Pairing is on. For one thread at a time.
class Remote {
public:
    /// The computer's own addresses on its networks, in numbers.
    using Hosts = std::function<std::vector<std::string>()>;

    struct Status {
        bool isOn = false;
        std::vector<std::string> links; ///< none unless it listens
        std::string fault;
        int followers = 0;

        bool operator==(const Status&) const = default;
    };

    /// Given an address, it listens there for this run, whatever is stored.
    Remote(Player& played, std::optional<Address> given, Hosts itsHosts);
    ~Remote();
    Remote(const Remote&) = delete;
    Remote& operator=(const Remote&) = delete;

    /// Follows the file, which another process may have changed, and tries again after a fault. Call it about
    /// every second.
    void keepUp();
    void turn(bool on);
    /// Every tablet must then pair again.
    void renew();
    [[nodiscard]] Status status() const;

private:
    struct Listener;

    void change(const std::function<void(Pairing&)>& edit);
    [[nodiscard]] bool isWanted() const { return forced || pairing.isOn; }

    Player& player;
    const Hosts hosts;
    std::optional<Address> forced;
    Pairing pairing;
    std::string fault;
    std::unique_ptr<Listener> listener;
};

inline constexpr const char* notEncrypted = "The link is not encrypted, so use it only on a network that you "
                                            "trust. Whoever has it can work the organ.";

} // namespace pallet::remote
