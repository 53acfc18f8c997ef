/* A stand-in for a MIDI keyboard, for machines with no ALSA sequencer. Preloaded into the app, it answers the
 * calls that JUCE makes. The keyboard is plugged in while the FIFO that PALLET_KEYBOARD names exists, and
 * plays its bytes. */
#include <alsa/asoundlib.h>

enum { keyboardClient = 20, ownClient = 128 };

static int fifo = -1, clientsListed, portsListed, nextPort, listeningPort;
static snd_midi_event_t* parser;
static snd_seq_event_t event;

static int pluggedIn(void) {
    return access(getenv("PALLET_KEYBOARD"), F_OK) == 0;
}

int snd_seq_open(snd_seq_t** handle, const char* name, int streams, int mode) {
    *handle = (snd_seq_t*)&fifo;
    return parser != NULL ? 0 : snd_midi_event_new(256, &parser);
}

int snd_seq_close(snd_seq_t* handle) {
    return 0;
}

int snd_seq_nonblock(snd_seq_t* handle, int nonblock) {
    return 0;
}

int snd_seq_set_client_name(snd_seq_t* handle, const char* name) {
    return 0;
}

int snd_seq_client_id(snd_seq_t* handle) {
    return ownClient;
}

int snd_seq_system_info(snd_seq_t* handle, snd_seq_system_info_t* info) {
    clientsListed = portsListed = 0;
    return 0;
}

int snd_seq_system_info_get_cur_clients(const snd_seq_system_info_t* info) {
    return pluggedIn();
}

int snd_seq_query_next_client(snd_seq_t* handle, snd_seq_client_info_t* info) {
    snd_seq_client_info_set_client(info, keyboardClient);
    return clientsListed++ == 0 ? 0 : -ENOENT;
}

int snd_seq_client_info_get_num_ports(const snd_seq_client_info_t* info) {
    return 1;
}

int snd_seq_query_next_port(snd_seq_t* handle, snd_seq_port_info_t* info) {
    snd_seq_port_info_set_port(info, 0);
    snd_seq_port_info_set_name(info, "Stand-in keyboard");
    snd_seq_port_info_set_capability(info, SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ);
    return portsListed++ == 0 ? 0 : -ENOENT;
}

int snd_seq_create_simple_port(snd_seq_t* handle, const char* name, unsigned capabilities, unsigned type) {
    return nextPort++;
}

int snd_seq_delete_simple_port(snd_seq_t* handle, int port) {
    return 0;
}

int snd_seq_connect_from(snd_seq_t* handle, int port, int client, int clientsPort) {
    listeningPort = port;
    fifo = open(getenv("PALLET_KEYBOARD"), O_RDWR | O_NONBLOCK);
    return 0;
}

int snd_seq_poll_descriptors_count(snd_seq_t* handle, short events) {
    return 1;
}

int snd_seq_poll_descriptors(snd_seq_t* handle, struct pollfd* descriptors, unsigned space, short events) {
    descriptors[0] = (struct pollfd){fifo, POLLIN, 0};
    return 1;
}

int snd_seq_event_input(snd_seq_t* handle, snd_seq_event_t** next) {
    for (unsigned char byte = 0; read(fifo, &byte, 1) == 1;)
        if (snd_midi_event_encode_byte(parser, byte, &event) == 1) {
            event.dest.port = (unsigned char)listeningPort;
            *next = &event;
            return 0;
        }
    return -EAGAIN;
}

int snd_seq_event_input_pending(snd_seq_t* handle, int fetch) {
    return 0;
}
