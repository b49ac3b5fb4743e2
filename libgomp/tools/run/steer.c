/* Pointing the loader at our library, and saying when that will not do.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* LD_LIBRARY_PATH is the gentle means: it touches only the processes that ask
   for libgomp.so.1.  The auditor also beats a run path, another name and a launcher's
   own path, so a program gets it if it has a copy, or may yet load or start anything.
   Where there can be no auditor, LD_PRELOAD beats a run path.  But it puts our symbols
   before those of any other OpenMP library, and a program that is served by two
   gives wrong results.  So it is kept for where it is needed and is safe.  */

#define _GNU_SOURCE
#include "tools/run/release.h"
#include "tools/run/run.h"
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <unistd.h>

/* Say that PROGRAM will not use us, for the REASON.  */

static void
warn (const char *program, const char *reason)
{
  say ("warning: %s will not use numa-gcc's libgomp: %s", program, reason);
}

/* Return how starting PROGRAM gains privilege, or null if it does not.  */

static const char *
privilege (const char *program)
{
  const mode_t set_gid = S_ISGID | S_IXGRP;
  struct stat status;
  struct statvfs mount;
  if (stat (program, &status) != 0
      || (statvfs (program, &mount) == 0 && (mount.f_flag & ST_NOSUID)))
    return NULL;

  bool may_change_ids = prctl (PR_GET_NO_NEW_PRIVS, 0L, 0L, 0L, 0L) != 1;
  if (may_change_ids && (status.st_mode & S_ISUID)
      && status.st_uid != getuid ())
    return "is set-uid";
  if (may_change_ids && (status.st_mode & set_gid) == set_gid
      && status.st_gid != getgid ())
    return "is set-gid";
  if (getuid () != 0 && getxattr (program, "security.capability", NULL, 0) > 0)
    return "has file capabilities";
  return NULL;
}

/* Return why PROGRAM, which is the native OBJECT, cannot be given a library at
   all, or null.  */

static const char *
why_closed (const char *program, const struct object *object)
{
  const char *loader = object->loader;
  const char *gain = privilege (program);
  /* The loader itself names no loader, and can be run as a command.  */
  if (loader == NULL && !object_exports (object, "_rtld_global"))
    return embeds_ours (object)
	     ? NULL
	     : "it is linked statically; link it again without -static or "
	       "-static-pie, or with numa-gcc's gcc";
  if (loader && strstr (loader, "ld-musl"))
    return "it is built for musl, and the library for glibc";
  if (gain)
    return text_of ("it %s, so the loader ignores LD_LIBRARY_PATH; run a "
		    "plain copy of it",
		    gain);
  return NULL;
}

/* Preload LIBRARY in place of the namesake that PROGRAM would find, if that is
   safe.  Return why it is not, or null.  */

static const char *
preload (const char *program, const char *library)
{
  if (strchr (library, ' '))
    return "LD_PRELOAD cannot name a path with a space";

  const char *before = prepend ("LD_PRELOAD", library);
  struct survey then = survey_program (program, library);
  const char *problem = NULL;
  if (then.missing_version)
    problem = text_of ("it needs the symbol version %s", then.missing_version);
  else if (then.sanitized)
    problem = "AddressSanitizer must be loaded first";
  else if (then.llvm || then.renamed || then.embedder)
    problem = "it has a second OpenMP library";
  else if (!then.loads_ours || then.namesake)
    problem = "the loader refuses it";
  if (problem)
    set_variable ("LD_PRELOAD", before);
  return problem;
}

/* Give PROGRAM our LIBRARY and not NAMESAKE, or say why not.  */

static void
displace (const char *program, const char *library, const char *namesake)
{
  const char *problem = preload (program, library);
  if (problem)
    warn (program, text_of ("a run path (DT_RPATH) leads to its own copy, %s, "
			    "and ours cannot be preloaded, as %s; link it "
			    "again without that run path",
			    namesake, problem));
  else
    say ("note: a run path (DT_RPATH) leads %s to its own copy, %s; preloading "
	 "numa-gcc's libgomp instead",
	 program, namesake);
}

/* Bring SURVEY of PROGRAM up to date, now that the auditor gives it LIBRARY for its
   copies.  Return false, and take the auditor out, if a run path still wins.  */

static bool
survey_again (struct survey *survey, const char *program, const char *library)
{
  struct survey then = survey_program (program, library);
  if (then.namesake || then.missing_version)
    {
      drop_auditor ();
      return false;
    }
  if (survey->namesake)
    say ("note: a run path (DT_RPATH) leads %s to its own copy, %s; loading "
	 "numa-gcc's libgomp instead",
	 program, survey->namesake);
  *survey = then;
  return true;
}

/* Warn of the other OpenMP libraries that SURVEY found in PROGRAM.  If it is AUDITED, the
   auditor says why it leaves a copy.  */

static void
report_others (const char *program, const struct survey *survey, bool audited)
{
  if (survey->loads_ours)
    program = text_of ("part of %s", program);
  if (survey->embedder)
    warn (program, text_of ("%s has libgomp.a linked statically into it; link "
			    "that again with plain -fopenmp",
			    survey->embedder));
  const char *preloaded = getenv ("LD_PRELOAD");
  if (survey->renamed && preloaded && strstr (preloaded, survey->renamed))
    warn (program, text_of ("LD_PRELOAD names another copy, %s; take that out",
			    survey->renamed));
  else if (survey->renamed && !audited)
    warn (program,
	  text_of ("it loads its own copy, %s; replace that file with a link "
		   "to ours",
		   survey->renamed));
  if (survey->llvm)
    warn (program, text_of ("it loads LLVM's or Intel's OpenMP library, %s; "
			    "build it again with gcc -fopenmp",
			    survey->llvm));
}

/* Do what steer does for a dynamically linked PROGRAM.  USERS_PATH is what
   LD_LIBRARY_PATH was.  */

static bool
steer_dynamic (const char *program, const char *library, const char *users_path)
{
  struct survey survey = survey_program (program, library);
  if (survey.missing_version)
    {
      warn (program, explain_missing_version (survey.missing_version));
      set_variable ("LD_LIBRARY_PATH", users_path);
      return false;
    }
  bool has_copy = survey.namesake || survey.renamed;
  bool audited = (has_copy || survey.open_ended) && add_auditor (library);
  if (audited && has_copy)
    audited = survey_again (&survey, program, library);
  if (survey.namesake)
    displace (program, library, survey.namesake);
  report_others (program, &survey, audited);
  if (survey.loads_ours || survey.namesake || survey.open_ended)
    warn_if_newer (&survey);

  /* If a library is missing, the loader is about to say so.  */
  if (!survey.complete || survey.loads_ours || survey.namesake || survey.renamed
      || survey.llvm || survey.embedder)
    return false;
  if (!survey.open_ended)
    warn (program, "it does not use OpenMP; was it built with -fopenmp?");
  return survey.open_ended;
}

bool
steer (const char *program, const char *library)
{
  const char *users_path
    = prepend ("LD_LIBRARY_PATH", dirname (text_of ("%s", library)));
  drop_auditor ();

  struct object object;
  enum object_kind kind = object_open (&object, program);
  const char *reason = NULL;
  if (kind == OBJECT_FOREIGN)
    reason = "it is built for another architecture or word size";
  else if (kind == OBJECT_NATIVE)
    reason = why_closed (program, &object);
  bool dynamic = kind == OBJECT_NATIVE && object.loader;
  object_close (&object);

  /* What is not looked into may start any program.  */
  if (reason || !dynamic)
    add_auditor (library);
  if (reason)
    {
      warn (program, reason);
      return false;
    }
  if (kind == OBJECT_UNKNOWN)
    warn_if_newer (NULL);
  return !dynamic || steer_dynamic (program, library, users_path);
}
