#include "app/Arguments.h"

#include "base/Text.h"
#include "remote/QrCode.h"
#include "remote/Remote.h"

#include <CLI/CLI.hpp>
#include <juce_core/juce_core.h>

#include <iostream>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace pallet::app {
namespace {

void makeAbsolute(std::string& path) {
    if (path != builtinName)
        path = juce::File::getCurrentWorkingDirectory()
                   .getChildFile(juce::String::fromUTF8(path.c_str()))
                   .getFullPathName()
                   .toStdString();
}

void storeRemote(const Arguments& arguments) {
    const std::string& wish = arguments.remote;
    const auto pairing =
        wish == "show" ? remote::Pairing::read() : remote::Pairing::change([&](remote::Pairing& stored) {
            if (wish == "renew")
                return stored.token.clear();
            stored.turn(wish == "on");
            if (stored.isOn)
                stored.address = arguments.listen.value_or(stored.address);
        });
    if (!arguments.onlySetUp())
        return;
    if (pairing.isOn)
        printLinks(linksTo(pairing.address, pairing.token, ownHosts()));
    else
        std::cout << (wish == "renew" ? "The token is new. " : "")
                  << (wish == "off"
                          ? "The remote is off.\n"
                          : "The remote is off, but for a Pallet that was started with --listen.\n");
}

} // namespace

Arguments Arguments::parse(std::vector<std::string> words) {
    Arguments given;
    std::string address;
    CLI::App line("Pallet " PALLET_VERSION, "pallet-app");
    line.set_version_flag("--version", "Pallet " PALLET_VERSION);
    line.add_option("files", given.files,
                    "A sample set to open, and a MIDI file to play; both may be left out")
        ->type_name("");
    line.add_flag("--headless", given.headless, "Open no window, and log what happens");
    const auto* listen =
        line.add_option("--listen", address, "Serve tablets there for this run; port 0 takes a free one")
            ->type_name("ADDRESS:PORT");
    line.add_option("--remote", given.remote,
                    "Turn the remote on or off for good, give it a new token, or print its link")
        ->check(CLI::IsMember({"on", "off", "renew", "show"}).description(""))
        ->type_name("on|off|renew|show");
    line.add_option("--organs", given.organFolders, "Add a folder to the library")
        ->allow_extra_args(false)
        ->type_name("FOLDER");
    const auto rangeOf = [](const char* id, int place) {
        const Setting::Range range = settingWithId(id).range;
        return CLI::Range(static_cast<int>(range.low), static_cast<int>(range.high))
            .description("")
            .application_index(place);
    };
    line.add_option("--metronome", given.metronome, "Start with the metronome beating")
        ->delimiter('/')
        ->expected(1, 2)
        ->allow_extra_args(false)
        ->check(rangeOf("tempo", 0))
        ->check(rangeOf("beats", 1))
        ->type_name("TEMPO[/BEATS]");
    line.footer("With --remote or --organs, and neither a set nor --headless, it stores that and ends.");
    try {
        std::ranges::reverse(words);
        line.parse(words);
        if (listen->count() > 0)
            given.listen = remote::Address::parse(address);
        if (given.listen && given.listen->port == 0 && given.remote == "on")
            throw Error(address, "cannot be stored, since its port would change at every start");
    } catch (const CLI::Success& asked) {
        given.exitCode = line.exit(asked);
    } catch (const std::runtime_error& mistake) {
        std::cerr << "Pallet: " << printable(mistake.what()) << "\n";
        given.exitCode = 2;
    }
    std::ranges::for_each(given.files, makeAbsolute);
    std::ranges::for_each(given.organFolders, makeAbsolute);
    return given;
}

void storeSetUp(const Arguments& arguments) {
    for (const std::string& folder : arguments.organFolders) {
        if (std::error_code ignored; !is_directory(pathFromUtf8(folder), ignored))
            throw Error(folder, "is not a folder");
        const UserFiles files(
            [](const std::string& fault) { std::cerr << "Pallet: " << printable(fault) << "\n"; });
        Library(files).addFolder(folder);
        if (!files.flush())
            throw Error(files.fault());
        std::cout << "The library looks in " << printable(folder) << "\n";
    }
    if (!arguments.remote.empty())
        storeRemote(arguments);
}

std::vector<std::string> ownHosts() {
    std::vector<std::string> hosts;
    for (const juce::IPAddress& address : juce::IPAddress::getAllAddresses())
        if (address.address[0] != 127)
            hosts.push_back(address.toString().toStdString());
    // A home network's is the likeliest, and the first gets the QR code.
    std::ranges::stable_partition(hosts,
                                  [](const std::string& host) { return host.starts_with("192.168."); });
    return hosts;
}

void printLinks(const std::vector<std::string>& links) {
    if (isatty(1) != 0)
        std::cout << remote::forTerminal(remote::qrCodeOf(links.front()));
    for (const std::string& link : links)
        std::cout << link << "\n";
    std::cout << "Open that on a tablet. " << remote::notEncrypted << std::endl;
}

} // namespace pallet::app
