/* A trace as Trace Event JSON.  docs/observing.md gives the format.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/json.h"
#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

enum
{
  FORMAT_VERSION = 1
};

/* Return the length of the UTF-8 character beyond ASCII that TEXT begins with, or
   zero if it is not one.  */

static unsigned
character_length (const unsigned char *text)
{
  static const uint32_t least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
  unsigned length = __builtin_clz (~((uint32_t) *text << 24));
  if (length < 2 || length > 4)
    return 0;

  uint32_t code = *text & (0x7f >> length);
  for (unsigned i = 1; i < length; i++)
    {
      if ((text[i] & 0xc0) != 0x80)
	return 0;
      code = code << 6 | (text[i] & 0x3f);
    }
  bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

/* Print TEXT as a string.  Bytes that are not UTF-8 are replaced.  */

static void
print_string (struct gomp_writer *out, const char *text)
{
  gomp_put_char (out, '"');
  for (const unsigned char *p = (const unsigned char *) text; *p;)
    {
      unsigned length = *p < 0x80 ? 1 : character_length (p);
      if (length == 0 || *p < ' ' || *p == 0x7f)
	gomp_put (out, "\\u%04x", length ? *p : 0xfffd);
      else if (*p == '"' || *p == '\\')
	gomp_put (out, "\\%c", *p);
      else
	for (unsigned i = 0; i < length; i++)
	  gomp_put_char (out, p[i]);
      p += length ? length : 1;
    }
  gomp_put_char (out, '"');
}

/* Print the member KEY, which is NS in microseconds.  A floating-point format
   would take its decimal point from the program's locale.  */

static void
print_time (struct gomp_writer *out, const char *key, uint64_t ns)
{
  gomp_put (out, ",\"%s\":%" PRIu64 ".%03u", key, ns / 1000,
	    (unsigned) (ns % 1000));
}

/* Print the iterations that RECORD names.  */

static void
print_iterations (struct gomp_writer *out, const struct gomp_record *record)
{
  if (record->is_signed)
    gomp_put (out, "\"start\":%" PRId64 ",\"end\":%" PRId64,
	      (int64_t) record->bounds.start, (int64_t) record->bounds.end);
  else
    gomp_put (out, "\"start\":%" PRIu64 ",\"end\":%" PRIu64,
	      record->bounds.start, record->bounds.end);
  gomp_put (out, ",\"iterations\":%" PRIu64, record->count);
}

/* Print the members of RECORD's "args".  */

static void
print_arguments (struct gomp_writer *out, const struct gomp_record *record)
{
  switch (record->kind)
    {
    case GOMP_RECORD_REGION:
      gomp_put (out, "\"threads\":%u", record->thread);
      break;
    case GOMP_RECORD_LOOP:
      gomp_put (out, "\"schedule\":\"%s\"",
		gomp_detail_name (GOMP_LOOP, record->detail));
      break;
    case GOMP_RECORD_CHUNK:
      print_iterations (out, record);
      gomp_put (out, ",\"at_home\":%" PRIu64, record->at_home);
      break;
    case GOMP_RECORD_LOOP_STEAL:
    case GOMP_RECORD_TASK_STEAL:
      if (record->kind == GOMP_RECORD_LOOP_STEAL)
	print_iterations (out, record);
      else
	gomp_put (out, "\"tasks\":%" PRIu64, record->count);
      gomp_put (out, ",\"from\":%u,\"far\":%s", record->thread,
		record->far ? "true" : "false");
      break;
    default:
      break;
    }
}

/* Print RECORD, of thread TID of process PID in RUN.  */

static void
print_record (struct gomp_writer *out, const struct gomp_record *record,
	      long pid, long tid, const struct gomp_run *run)
{
  static const char *const categories[]
    = { "region", "loop", "task", "wait", "chunk", "steal", "steal" };
  const char *category = categories[record->kind];

  gomp_put (out, ",\n{\"name\":");
  print_string (out, record->kind == GOMP_RECORD_WAIT
		       ? gomp_detail_name (GOMP_WAIT, record->detail)
		     : record->kind < GOMP_RECORD_WAIT
		       ? gomp_site_name (record->site)
		       : category);
  bool instant = record->kind > GOMP_RECORD_CHUNK;
  gomp_put (out, ",\"cat\":\"%s\",\"ph\":\"%s\",\"pid\":%ld,\"tid\":%ld",
	    category, instant ? "i\",\"s\":\"t" : "X", pid, tid);
  print_time (out, "ts", record->begin - run->began);
  if (!instant)
    print_time (out, "dur", record->end - record->begin);
  gomp_put (out, ",\"args\":{");
  print_arguments (out, record);
  gomp_put (out, "}}");
}

/* Print the event that gives NAME to thread TID of process PID, or to the process,
   as WHAT says.  */

static void
print_label (struct gomp_writer *out, const char *what, long pid, long tid,
	     const char *name)
{
  gomp_put (out,
	    "{\"name\":\"%s_name\",\"ph\":\"M\",\"pid\":%ld,\"tid\":%ld,"
	    "\"args\":{\"name\":",
	    what, pid, tid);
  print_string (out, name);
  gomp_put (out, "}}");
}

void
gomp_print_json (struct gomp_writer *out, const struct gomp_trace *trace,
		 const struct gomp_run *run)
{
  long pid = getpid ();

  /* The events come first, for viewers that stop at a key they do not know.  */
  gomp_put (out, "{\"traceEvents\":[\n");
  print_label (out, "process", pid, pid, program_invocation_short_name);

  for (const struct gomp_track *track = trace->tracks; track && !out->error;
       track = track->next)
    {
      gomp_put (out, ",\n");
      print_label (out, "thread", pid, track->tid, track->name);
      for (const struct gomp_record_block *block = track->first; block;
	   block = block->next)
	for (unsigned i = 0; i < block->used; i++)
	  print_record (out, &block->records[i], pid, track->tid, run);
    }

  if (trace->dropped)
    {
      gomp_put (out,
		",\n{\"name\":\"trace full\",\"cat\":\"trace\",\"ph\":\"i\","
		"\"s\":\"p\",\"pid\":%ld,\"tid\":%ld",
		pid, pid);
      print_time (out, "ts", trace->full_at - run->began);
      gomp_put (out, ",\"args\":{\"dropped_events\":%" PRIu64 "}}",
		trace->dropped);
    }
  gomp_put (
    out,
    "\n],\n\"otherData\":{\"format_version\":%d,\"dropped_events\":%" PRIu64,
    FORMAT_VERSION, trace->dropped);
  print_time (out, "monotonic_origin", run->began);
  gomp_put (out, "}}\n");
}
