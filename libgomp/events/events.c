/* The events that any layer may report.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "events/tools.h"

struct gomp_event_switches gomp_events;
const struct gomp_listener *gomp_listener;
const struct gomp_tool_hooks *gomp_tools;
