/* Usage: lines FILE ADDRESS...  Print the line of each hexadecimal ADDRESS in FILE.  */

#include "support/line_table.h"
#include <stdio.h>
#include <stdlib.h>

int
main (int argc, char **argv)
{
  struct gomp_elf elf;
  bool readable = gomp_elf_open (&elf, argv[1]) == GOMP_ELF_READABLE;
  for (int i = 2; i < argc; i++)
    {
      struct gomp_source_line found;
      if (readable
	  && gomp_find_line (&elf, strtoul (argv[i], NULL, 16), &found))
	printf ("%s%s%s:%u\n", found.folder, found.folder[0] ? "/" : "",
		found.file, found.line);
      else
	puts ("?");
    }
  gomp_elf_close (&elf);
  return 0;
}
