/* A stand-in for ALSA's sequencer with three MIDI keyboards, for machines that have none. Preloaded into the
 * app, it answers the calls that the app and JUCE make. Keyboard N is plugged in while the FIFO
 * ${PALLET_KEYBOARD}N exists, and plays its bytes; what it is sent is added to ${PALLET_KEYBOARD}N.lamps. As
 * with a real one, a connection ends when it is unplugged, even if it is back at once. */
#include <alsa/asoundlib.h>
#include <sys/epoll.h>
#include <sys/stat.h>

enum { keyboards = 3, firstClient = 20, ownClient = 128 };

static struct {
    int fifo, port, departureIsDue;
    snd_midi_event_t* parser;
} connections[keyboards];
static int fifos = -1, portsListed, nextClient, nextPort;
static char players, watcher; /* their addresses are the two handles */

static const char* pathOf(int keyboard) {
    static __thread char path[4096];
    snprintf(path, sizeof path, "%s%d", getenv("PALLET_KEYBOARD"), keyboard + 1);
    return path;
}

int snd_seq_open(snd_seq_t** handle, const char* name, int streams, int mode) {
    *handle = (snd_seq_t*)(streams == SND_SEQ_OPEN_INPUT ? &watcher : &players);
    if (fifos < 0)
        fifos = epoll_create1(0);
    return 0;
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
    nextClient = 0;
    return 0;
}

int snd_seq_system_info_get_cur_clients(const snd_seq_system_info_t* info) {
    return keyboards;
}

int snd_seq_query_next_client(snd_seq_t* handle, snd_seq_client_info_t* info) {
    portsListed = 0;
    snd_seq_client_info_set_client(info, firstClient + nextClient);
    return access(pathOf(nextClient++), F_OK) == 0 ? 0 : -ENOENT;
}

int snd_seq_client_info_get_num_ports(const snd_seq_client_info_t* info) {
    return 1;
}

int snd_seq_query_next_port(snd_seq_t* handle, snd_seq_port_info_t* info) {
    snd_seq_port_info_set_port(info, 0);
    snd_seq_port_info_set_name(info, "Stand-in keyboard");
    snd_seq_port_info_set_capability(info, SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ |
                                               SND_SEQ_PORT_CAP_SUBS_WRITE);
    return portsListed++ == 0 ? 0 : -ENOENT;
}

int snd_seq_create_simple_port(snd_seq_t* handle, const char* name, unsigned capabilities, unsigned type) {
    return handle == (snd_seq_t*)&watcher ? 0 : nextPort++;
}

int snd_seq_delete_simple_port(snd_seq_t* handle, int port) {
    return 0;
}

int snd_seq_connect_from(snd_seq_t* handle, int port, int client, int clientsPort) {
    if (client == SND_SEQ_CLIENT_SYSTEM)
        return 0;
    const int keyboard = client - firstClient;
    if (connections[keyboard].parser == NULL)
        snd_midi_event_new(256, &connections[keyboard].parser);
    connections[keyboard].port = port;
    connections[keyboard].fifo = open(pathOf(keyboard), O_RDWR | O_NONBLOCK);
    connections[keyboard].departureIsDue = 1;
    return epoll_ctl(fifos, EPOLL_CTL_ADD, connections[keyboard].fifo, &(struct epoll_event){EPOLLIN});
}

static int keyboardOfOutput[256];

int snd_seq_connect_to(snd_seq_t* handle, int port, int client, int clientsPort) {
    keyboardOfOutput[port] = client - firstClient;
    return 0;
}

int snd_seq_event_output_direct(snd_seq_t* handle, snd_seq_event_t* event) {
    snd_midi_event_t* writer = NULL;
    unsigned char bytes[256];
    char path[4200];
    snd_midi_event_new(sizeof bytes, &writer);
    snprintf(path, sizeof path, "%s.lamps", pathOf(keyboardOfOutput[event->source.port]));
    FILE* lamps = fopen(path, "ab");
    fwrite(bytes, 1, snd_midi_event_decode(writer, bytes, sizeof bytes, event), lamps);
    snd_midi_event_free(writer);
    return fclose(lamps);
}

int snd_seq_poll_descriptors_count(snd_seq_t* handle, short events) {
    return 1;
}

int snd_seq_poll_descriptors(snd_seq_t* handle, struct pollfd* descriptors, unsigned space, short events) {
    descriptors[0] = (struct pollfd){fifos, POLLIN, 0};
    return 1;
}

int snd_seq_event_input(snd_seq_t* handle, snd_seq_event_t** next) {
    static __thread snd_seq_event_t event;
    *next = &event;
    for (int keyboard = 0; keyboard < keyboards; ++keyboard) {
        struct stat fifo;
        if (!connections[keyboard].departureIsDue)
            continue;
        if (handle == (snd_seq_t*)&watcher && fstat(connections[keyboard].fifo, &fifo) == 0 &&
            fifo.st_nlink == 0) {
            connections[keyboard].departureIsDue = 0;
            event =
                (snd_seq_event_t){.type = SND_SEQ_EVENT_PORT_EXIT, .data.addr = {firstClient + keyboard, 0}};
            return 0;
        }
        for (unsigned char byte = 0;
             handle == (snd_seq_t*)&players && read(connections[keyboard].fifo, &byte, 1) == 1;)
            if (snd_midi_event_encode_byte(connections[keyboard].parser, byte, &event) == 1) {
                event.dest.port = (unsigned char)connections[keyboard].port;
                return 0;
            }
    }
    return -EAGAIN;
}

int snd_seq_event_input_pending(snd_seq_t* handle, int fetch) {
    return 0;
}
