#include "app/PortNews.h"

#ifdef __linux__
#include <alsa/asoundlib.h>
#endif

namespace pallet::app {

#ifdef __linux__

struct PortNews::Sequencer {
    std::unique_ptr<snd_seq_t, int (*)(snd_seq_t*)> handle{nullptr, snd_seq_close};
};

PortNews::PortNews() : sequencer(std::make_unique<Sequencer>()) {
    snd_seq_t* handle = nullptr;
    if (snd_seq_open(&handle, "default", SND_SEQ_OPEN_INPUT, SND_SEQ_NONBLOCK) < 0)
        return;
    sequencer->handle.reset(handle);
    snd_seq_set_client_name(handle, "Pallet's port watch");
    const int port = snd_seq_create_simple_port(handle, "Announcements",
                                                SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_NO_EXPORT,
                                                SND_SEQ_PORT_TYPE_APPLICATION);
    snd_seq_connect_from(handle, port, SND_SEQ_CLIENT_SYSTEM, SND_SEQ_PORT_SYSTEM_ANNOUNCE);
}

std::set<std::string> PortNews::takeDepartures() {
    std::set<std::string> gone;
    for (snd_seq_event_t* event = nullptr;
         sequencer->handle && snd_seq_event_input(sequencer->handle.get(), &event) >= 0;)
        if (event->type == SND_SEQ_EVENT_PORT_EXIT)
            gone.insert(std::to_string(event->data.addr.client) + "-" +
                        std::to_string(event->data.addr.port));
    return gone;
}

#else

struct PortNews::Sequencer {};

PortNews::PortNews() = default;

std::set<std::string> PortNews::takeDepartures() {
    return {};
}

#endif

PortNews::~PortNews() = default;

} // namespace pallet::app
