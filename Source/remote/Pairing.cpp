#include "remote/Pairing.h"

#include "base/Error.h"
#include "base/Text.h"
#include "remote/http/Gate.h"
#include "state/Document.h"

namespace pallet::remote {
namespace {

Document storedPairing() {
    std::error_code ignored;
    if (!exists(Pairing::file(), ignored))
        return Document(Pairing::format);
    return {Pairing::format, readFile(Pairing::file(), limits::stateBytes), utf8(Pairing::file())};
}

bool othersCanRead(const fs::path& file) {
#ifdef _WIN32
    return file.empty(); // it has its folder's rights
#else
    std::error_code ignored;
    return (status(file, ignored).permissions() & (fs::perms::group_all | fs::perms::others_all)) !=
           fs::perms::none;
#endif
}

} // namespace

Pairing Pairing::read() {
    return storedPairing().as<Pairing>();
}

Pairing Pairing::change(const std::function<void(Pairing&)>& edit) {
    Document document(format);
    try {
        document = storedPairing();
    } catch (const Error&) {
        document = Document(format); // all that is lost is a token
    }
    const auto before = document.as<Pairing>();
    Pairing after = before;
    edit(after);
    if (after.token.empty())
        after.token = randomToken();
    if (after == before && !othersCanRead(file()))
        return after;
    document.store(after);
    std::error_code ignored; // the writing names the fault
    create_directories(file().parent_path(), ignored);
    writeSecretFile(file(), document.text());
    return after;
}

Pairing Pairing::fromJson(const nlohmann::json& json) {
    constexpr std::size_t shortestToken = 32, longestToken = 256;
    Pairing pairing{
        stored::flag(stored::field(json, "on"), false), {}, stored::text(stored::field(json, "token"))};
    pairing.timesTurnedOff = stored::integer(stored::field(json, "timesTurnedOff"), 0, INT_MAX - 1, 0);
    if (pairing.token.size() < shortestToken || pairing.token.size() > longestToken ||
        lettersAndDigits(pairing.token) != lowerAscii(pairing.token))
        pairing.token.clear();
    try {
        pairing.address = Address::parse(stored::text(stored::field(json, "address"), Address().text()));
    } catch (const Error&) {
        pairing.isOn = false; // rather than listen more widely than was meant
    }
    return pairing;
}

nlohmann::json Pairing::toJson() const {
    return {{"on", isOn}, {"address", address.text()}, {"token", token}, {"timesTurnedOff", timesTurnedOff}};
}

std::vector<std::string> linksTo(const Address& address, const std::string& token,
                                 const std::vector<std::string>& ownHosts) {
    std::vector<std::string> hosts = address.isAny() ? ownHosts : std::vector{address.host};
    if (hosts.empty())
        hosts.emplace_back("127.0.0.1");
    for (std::string& host : hosts)
        host = std::string("http://").append(Address{host, address.port}.text()).append("/#").append(token);
    return hosts;
}

} // namespace pallet::remote
