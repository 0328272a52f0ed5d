// Qtractor does not start without the kernel's ALSA sequencer. Preloaded, this stands in for one that
// has no clients. Arguments that are not used are left out, which the C calling convention allows.

#include <errno.h>
#include <poll.h>
#include <string.h>

int snd_seq_open(void **handle, const char *name) {
    static char sequencer[4096];
    // Qtractor can do without this second one, which tells of new clients.
    if (strcmp(name, "hw") == 0) return -ENOENT;
    *handle = sequencer;
    return 0;
}

int snd_seq_poll_descriptors(void *handle, struct pollfd *descriptors) {
    *descriptors = (struct pollfd){.fd = -1};
    return 1;
}

#define RETURNS(value, name) int snd_seq_##name(void) { return value; }

RETURNS(1, poll_descriptors_count)
RETURNS(128, client_id)

RETURNS(-ENOENT, event_input)
RETURNS(-ENOENT, get_any_client_info)
RETURNS(-ENOENT, get_any_port_info)
RETURNS(-ENOENT, query_next_client)
RETURNS(-ENOENT, query_next_port)
RETURNS(-ENOENT, query_port_subscribers)

RETURNS(0, alloc_queue)
RETURNS(0, close)
RETURNS(0, control_queue)
RETURNS(0, create_simple_port)
RETURNS(0, delete_simple_port)
RETURNS(0, drain_output)
RETURNS(0, drop_input)
RETURNS(0, drop_output)
RETURNS(0, event_input_pending)
RETURNS(0, event_output)
RETURNS(0, event_output_direct)
RETURNS(0, free_queue)
RETURNS(0, get_port_info)
RETURNS(0, get_queue_status)
RETURNS(0, get_queue_tempo)
RETURNS(0, remove_events)
RETURNS(0, set_client_name)
RETURNS(0, set_port_info)
RETURNS(0, set_queue_tempo)
RETURNS(0, set_queue_timer)
RETURNS(0, subscribe_port)
RETURNS(0, unsubscribe_port)
