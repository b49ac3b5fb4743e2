/* The same holds for the runtime schedule, whatever that is.  */
/* Needs our compiler.  */
/* { dg-additional-options "-fopenmp-schedule=runtime" } */

#define SCHEDULES "hierarchical dynamic"
#include "default-schedule.h"
