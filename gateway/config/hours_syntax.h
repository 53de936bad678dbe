/* Days, spans of time and dates, as people type them. An error says why a text is refused, and
 * quotes nothing of it. */
#pragma once

#include "gateway/config/config.h"

/* Monday is bit 0. */
bool hours_parse_days(const char *text, unsigned *days);

/* "07:30-22:00", "9am to 5:30pm" or "18-02". Fills in the start and the end. */
bool hours_parse_span(const char *text, struct span *span, struct error *error);

/* One date, or two with "..", "to" or a spaced dash between them. Without a year, it is every
 * year's. */
bool hours_parse_dates(const char *text, struct date_range *range, struct error *error);
