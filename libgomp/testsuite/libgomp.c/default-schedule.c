/* -fopenmp-schedule shares loops that have no clause, but not those that rely on static.  */
/* Needs our compiler.  */
/* { dg-additional-options "-fopenmp-schedule=hierarchical" } */

#include "default-schedule.h"
