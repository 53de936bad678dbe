#include "gateway/runtime/host_clock.h"

#include <sys/timex.h>

/* The kernel's bound on the error grows to this while no time service corrects it. */
#define UNSYNCHRONISED_MICROSECONDS 16000000

struct host_clock host_clock_read(void)
{
    struct host_clock clock = {0};
    struct timex kernel = {0};
    struct timespec now;

    /* This is timedatectl's test. The STA_UNSYNC flag would miss chrony without `rtcsync`. It goes
     * first, so that a time from just before the clock was set never counts as synchronised. */
    clock.is_synchronised = adjtimex(&kernel) >= 0 && kernel.maxerror < UNSYNCHRONISED_MICROSECONDS;
    clock_gettime(CLOCK_REALTIME, &now);
    clock.moment = now.tv_sec * SECOND + now.tv_nsec / 1000000;
    tzset();
    clock.is_synchronised &= localtime_r(&now.tv_sec, &clock.local) != NULL;
    return clock;
}
