#include "app/JackCards.h"

#include "base/Numbers.h"

#ifdef __linux__
#include <dlfcn.h>
#include <jack/jack.h>

namespace pallet::app {
namespace {

/// The library is looked for at run time, so that the app starts without it. It is never unloaded.
void* jackLibrary() {
    static void* const library = ::dlopen("libjack.so.0", RTLD_NOW);
    return library;
}

#define PALLET_JACK_CALL(name) reinterpret_cast<decltype(&jack_##name)>(::dlsym(jackLibrary(), "jack_" #name))

struct JackCloser {
    void operator()(jack_client_t* client) const { PALLET_JACK_CALL(client_close)(client); }
};
using JackClient = std::unique_ptr<jack_client_t, JackCloser>;

/// Null if no server runs.
JackClient joinServer(const char* name) {
    if (jackLibrary() == nullptr)
        return nullptr;
    PALLET_JACK_CALL(set_error_function)([](const char* /*that there is no server*/) {});
    return JackClient(PALLET_JACK_CALL(client_open)(name, JackNoStartServer, nullptr));
}

/// The audio inputs of all clients, as "client:port".
juce::StringArray inputPorts(jack_client_t* client) {
    const char** names =
        PALLET_JACK_CALL(get_ports)(client, nullptr, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput);
    juce::StringArray ports;
    for (const char** name = names; name != nullptr && *name != nullptr; ++name)
        ports.add(juce::String::fromUTF8(*name));
    PALLET_JACK_CALL(free)(static_cast<void*>(names));
    return ports;
}

juce::String ownerOf(const juce::String& port) {
    return port.upToFirstOccurrenceOf(":", false, false);
}

/// It has a port for each input of the card, and connects one when its channel is chosen. It stays active for
/// as long as it lives, since JACK would otherwise forget what the player has patched.
class JackCard final : public juce::AudioIODevice {
public:
    JackCard(const juce::String& card, JackClient joined)
        : AudioIODevice(card, "JACK"), client(std::move(joined)) {
        for (const auto& input : inputPorts(client.get()))
            if (ownerOf(input) == card)
                addPortFor(input);
        const JackProcessCallback call = [](jack_nframes_t frames, void* self) {
            static_cast<JackCard*>(self)->process(frames);
            return 0;
        };
        const JackShutdownCallback leave = [](void* self) { static_cast<JackCard*>(self)->dropped = true; };
        PALLET_JACK_CALL(on_shutdown)(client.get(), leave, this);
        if (PALLET_JACK_CALL(set_process_callback)(client.get(), call, this) != 0 ||
            PALLET_JACK_CALL(activate)(client.get()) != 0)
            fault = "JACK does not let Pallet play";
    }
    ~JackCard() override {
        stop();
        PALLET_JACK_CALL(deactivate)(client.get());
    }

    juce::String open(const juce::BigInteger& /*inputs*/, const juce::BigInteger& outputs, double /*rateHz*/,
                      int /*frames*/) override {
        stop();
        for (int port = 0; port < countOf(ports); ++port)
            if (outputs[port] != chosen[port]) {
                const auto patch = outputs[port] ? PALLET_JACK_CALL(connect) : PALLET_JACK_CALL(disconnect);
                patch(client.get(), PALLET_JACK_CALL(port_name)(ports[port]), inputs[port].toRawUTF8());
            }
        chosen = outputs.getBitRange(0, countOf(ports));
        channels.resize(chosen.countNumberOfSetBits());
        rateHz = serversRate(client.get());
        opened = true;
        return fault;
    }
    void close() override {
        stop();
        opened = false;
    }
    void start(juce::AudioIODeviceCallback* wanted) override {
        stop();
        if (wanted != nullptr && opened) {
            wanted->audioDeviceAboutToStart(this);
            callback = wanted;
        }
    }
    void stop() override {
        auto* last = callback.exchange(nullptr);
        while (processing)
            juce::Thread::sleep(1);
        if (last != nullptr)
            last->audioDeviceStopped();
    }

    bool isOpen() override { return opened; }
    bool isPlaying() override {
        return callback != nullptr && !dropped && serversRate(client.get()) == rateHz;
    }
    juce::String getLastError() override { return fault; }
    juce::StringArray getInputChannelNames() override { return {}; }
    juce::StringArray getOutputChannelNames() override {
        juce::StringArray names;
        for (const auto& input : inputs)
            names.add(input.fromFirstOccurrenceOf(":", false, false));
        return names;
    }
    juce::BigInteger getActiveInputChannels() const override { return {}; }
    juce::BigInteger getActiveOutputChannels() const override { return chosen; }
    juce::Array<double> getAvailableSampleRates() override { return {getCurrentSampleRate()}; }
    juce::Array<int> getAvailableBufferSizes() override { return {getCurrentBufferSizeSamples()}; }
    int getDefaultBufferSize() override { return getCurrentBufferSizeSamples(); }
    int getCurrentBufferSizeSamples() override {
        return static_cast<int>(PALLET_JACK_CALL(get_buffer_size)(client.get()));
    }
    double getCurrentSampleRate() override { return serversRate(client.get()); }
    int getCurrentBitDepth() override { return 32; }
    int getInputLatencyInSamples() override { return 0; }
    int getOutputLatencyInSamples() override {
        jack_latency_range_t range{};
        if (!ports.empty())
            PALLET_JACK_CALL(port_get_latency_range)(ports.front(), JackPlaybackLatency, &range);
        return static_cast<int>(range.max);
    }

private:
    void addPortFor(const juce::String& input) {
        const std::string own = "out_" + std::to_string(ports.size() + 1);
        if (jack_port_t* port = PALLET_JACK_CALL(port_register)(
                client.get(), own.c_str(), JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0)) {
            ports.push_back(port);
            inputs.add(input);
        }
    }

    /// If the server's rate changes it calls back no more, and so is opened anew.
    void process(jack_nframes_t frames) {
        processing = true;
        auto* playing = callback.load(); // while it is null, the channels may be changing
        for (int port = 0, channel = 0; port < countOf(ports); ++port) {
            auto* buffer = static_cast<float*>(bufferOf(ports[port], frames));
            std::fill_n(buffer, frames, 0.0f);
            if (playing != nullptr && chosen[port])
                channels[channel++] = buffer;
        }
        if (playing != nullptr && serversRate(client.get()) == rateHz)
            playing->audioDeviceIOCallbackWithContext(nullptr, 0, channels.data(), countOf(channels),
                                                      static_cast<int>(frames), {});
        processing = false;
    }

    // The audio thread must not look these up.
    const decltype(&jack_port_get_buffer) bufferOf = PALLET_JACK_CALL(port_get_buffer);
    const decltype(&jack_get_sample_rate) serversRate = PALLET_JACK_CALL(get_sample_rate);

    const JackClient client;
    juce::StringArray inputs;
    std::vector<jack_port_t*> ports;
    juce::BigInteger chosen;
    std::vector<float*> channels;
    jack_nframes_t rateHz = 0;
    bool opened = false;
    juce::String fault;
    std::atomic<juce::AudioIODeviceCallback*> callback = nullptr;
    std::atomic<bool> processing = false, dropped = false;
};

#undef PALLET_JACK_CALL

class JackCards final : public juce::AudioIODeviceType {
public:
    JackCards() : AudioIODeviceType("JACK") {}

    void scanForDevices() override {
        cards.clear();
        if (const JackClient client = joinServer("Pallet scan"))
            for (const auto& port : inputPorts(client.get()))
                cards.addIfNotAlreadyThere(ownerOf(port));
    }
    juce::StringArray getDeviceNames(bool inputs) const override {
        return inputs ? juce::StringArray() : cards;
    }
    int getDefaultDeviceIndex(bool /*input*/) const override { return 0; }
    int getIndexOfDevice(juce::AudioIODevice* device, bool input) const override {
        return device != nullptr && !input ? cards.indexOf(device->getName()) : -1;
    }
    bool hasSeparateInputsAndOutputs() const override { return true; }
    juce::AudioIODevice* createDevice(const juce::String& output, const juce::String& /*input*/) override {
        JackClient client = cards.contains(output) ? joinServer("Pallet") : nullptr;
        return client ? std::make_unique<JackCard>(output, std::move(client)).release() : nullptr;
    }

private:
    juce::StringArray cards;
};

} // namespace

std::unique_ptr<juce::AudioIODeviceType> makeJackCards() {
    return std::make_unique<JackCards>();
}

} // namespace pallet::app

#else

std::unique_ptr<juce::AudioIODeviceType> pallet::app::makeJackCards() {
    return nullptr;
}

#endif
