/* { dg-additional-options "-fopenmp-schedule=guided" } */
/* { dg-error "unknown OpenMP schedule .guided." "" { target *-*-* } 0 } */
/* { dg-message "valid arguments .* hierarchical runtime static" "" { target *-*-* } 0 } */
