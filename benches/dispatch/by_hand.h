enum { STOPPED, PLAYING, PAUSED, OPEN };

typedef enum { DECK_EVENT_PLAY, DECK_EVENT_PAUSE, DECK_EVENT_STOP, DECK_EVENT_EJECT } deck_event;

typedef struct {
    unsigned char state;
} deck_machine;

void deck_start(deck_machine *machine);
void deck_send(deck_machine *machine, deck_event event);
void deck_do_step(deck_machine *machine);
