! Each item of an affinity clause reaches the library with the address and
! length of its data, in order.
! Needs our compiler.
! { dg-do run }
! { dg-additional-options "-fcheck=bounds" }

module recorder
  use iso_c_binding
  implicit none
  integer(c_intptr_t) :: addresses(64)
  integer(c_size_t) :: lengths(64)
  integer :: made = 0, checked = 0, total = 0, evaluations = 0
  real(8) :: in_module(3)
contains
  subroutine record (address, length) bind(c, name="GOMP_task_affinity")
    integer(c_intptr_t), value :: address
    integer(c_size_t), value :: length
    made = made + 1
    addresses(made) = address
    lengths(made) = length
  end subroutine

  subroutine expect (address, length)
    integer(c_intptr_t), value :: address
    integer, value :: length
    checked = checked + 1
    total = total + 1
    if (checked > made) error stop "too few calls"
    if (addresses(checked) /= address .or. lengths(checked) /= length) then
      print *, "call", total, addresses(checked) - address, lengths(checked)
      error stop "wrong call"
    end if
  end subroutine

  subroutine expect_end
    if (checked /= made) error stop "too many calls"
    made = 0
    checked = 0
  end subroutine

  integer function counted (i)
    integer, intent(in) :: i
    evaluations = evaluations + 1
    counted = i
  end function
end module

program items
  use recorder, renamed => in_module
  implicit none
  type :: base
    integer :: i
  end type
  type, extends(base) :: child
    integer :: j(3)
  end type
  type :: holder
    integer, allocatable :: v(:)
    class(base), allocatable :: c
  end type
  integer, target :: a(20), m(4, 0:5)
  type(child), target :: children(4)

  call fixed (3)
  call descriptors
  call dummies (3, m, a(2:9), a(9:2:-1), a, m, "hello")
  call optionals ()
  call optionals (a(1), a(2:4))
  call polymorphic (children(2), children)
  call side_effects
  call iterators

contains
  subroutine fixed (n)
    integer :: n, automatic(n), vector(2)
    real(8) :: x
    character(len=5, kind=4) :: words(3)
    vector = [7, 2]
    !$omp task affinity(x, a)
    !$omp end task
    !$omp task affinity(a(n))
    !$omp end task
    !$omp task affinity(a(n:), m(:, n))
    !$omp end task
    !$omp task affinity(m(2:3, 1:n), automatic, renamed, words(2:))
    !$omp end task
    !$omp task affinity(children(2)%j(2:3), a(vector))
    !$omp end task
    call expect (loc (x), 8)
    call expect (loc (a), 80)
    call expect (loc (a(3)), 4)
    call expect (loc (a(3)), 72)
    call expect (loc (m(1, 3)), 16)
    call expect (loc (m(2, 1)), 24)
    call expect (loc (automatic), 12)
    call expect (loc (renamed), 24)
    call expect (loc (words(2)), 40)
    call expect (loc (children(2)%j(2)), 8)
    call expect (loc (a), 8)
    call expect_end
  end subroutine

  subroutine descriptors
    integer, allocatable :: v(:, :), s
    integer, pointer :: p(:)
    character(len=:), allocatable :: text
    type(holder) :: h(2)
    nullify (p)
    !$omp task affinity(v, s, p, text, h(1)%v)
    !$omp end task
    !$omp task affinity(v(:, 1), h(1)%c)
    !$omp end task
    call expect (0_c_intptr_t, 0)
    call expect (0_c_intptr_t, 0)
    call expect_end

    allocate (v(-1:1, 5), s, h(1)%v(6))
    allocate (child :: h(1)%c)
    text = "seven.."
    p => children%i
    !$omp task affinity(v)
    !$omp end task
    !$omp task affinity(v(:, 2:3), s, p(2:3), text, h(1)%v)
    !$omp end task
    !$omp task affinity(h(1)%c)
    !$omp end task
    call expect (loc (v(-1, 1)), 60)
    call expect (loc (v(-1, 2)), 24)
    call expect (loc (s), 4)
    call expect (loc (children(2)), 8)
    call expect (loc (text), 7)
    call expect (loc (h(1)%v(1)), 24)
    call expect (loc (h(1)%c%i), 16)
    call expect_end
  end subroutine

  subroutine dummies (n, explicit, shaped, reversed, sized, ranked, text)
    integer :: n, explicit(n, n), shaped(:), reversed(:), sized(*), ranked(..)
    character(len=*) :: text
    !$omp parallel num_threads(1) default(none) &
    !$omp shared(n, explicit, shaped, reversed, sized, ranked, text)
    !$omp task affinity(n, explicit, shaped)
    !$omp end task
    !$omp task affinity(shaped(2:n), reversed, sized(2:n), ranked, text)
    !$omp end task
    !$omp end parallel
    call expect (loc (n), 4)
    call expect (loc (m), 36)
    call expect (loc (a(2)), 32)
    call expect (loc (a(3)), 8)
    call expect (loc (a(2)), 32)
    call expect (loc (a(2)), 8)
    call expect (loc (m), 96)
    call expect (loc (text), 5)
    call expect_end
  end subroutine

  subroutine optionals (scalar, array, heap)
    integer, optional :: scalar, array(:)
    integer, optional, allocatable :: heap(:)
    !$omp task affinity(scalar, array)
    !$omp end task
    !$omp task affinity(array(2), heap)
    !$omp end task
    if (present (scalar)) then
      call expect (loc (a(1)), 4)
      call expect (loc (a(2)), 12)
      call expect (loc (a(3)), 4)
    end if
    call expect_end
  end subroutine

  subroutine polymorphic (one, many)
    class(base) :: one, many(:)
    class(*), allocatable :: anything
    !$omp task affinity(one, many)
    !$omp end task
    !$omp task affinity(many(2:3))
    !$omp end task
    !$omp task affinity(many(4), anything)
    !$omp end task
    call expect (loc (children(2)), 16)
    call expect (loc (children), 64)
    call expect (loc (children(2)), 32)
    call expect (loc (children(4)), 16)
    call expect_end
  end subroutine

  subroutine side_effects
    !$omp task affinity(a(counted (2):counted (4)), children(counted (1))%j(:))
    !$omp end task
    if (evaluations /= 3) error stop "subscripts"
    call expect (loc (a(2)), 12)
    call expect (loc (children(1)%j), 12)

    !$omp task affinity(iterator(i = 1:counted (3):counted (evaluations * 0 + 2)) &
    !$omp : a(counted (i + 1):5))
    !$omp end task
    if (evaluations /= 3 + 2 + 2) error stop "iterators"
    call expect (loc (a(2)), 16)
    call expect (loc (a(4)), 8)
    call expect_end
  end subroutine

  subroutine iterators
    integer :: first, last, step, k
    do first = 1, 5
      do last = 1, 5
        do step = -3, 3
          if (step == 0) cycle
          !$omp task affinity(iterator(i = first:last:step) : a(i))
          !$omp end task
          do k = first, last, step
            call expect (loc (a(k)), 4)
          end do
          call expect_end
        end do
      end do
    end do

    !$omp task affinity(a) affinity(iterator(i = 1:2, j = 4:3:-1) : m(i, j))
    !$omp end task
    !$omp task &
    !$omp affinity(iterator(i = huge (0) - 1:huge (0)) : m(:, huge (0) - i), k)
    !$omp end task
    call expect (loc (a), 80)
    do k = 1, 2
      call expect (loc (m(k, 4)), 4)
      call expect (loc (m(k, 3)), 4)
    end do
    call expect (loc (m(1, 1)), 16)
    call expect (loc (m(1, 0)), 16)
    call expect (loc (k), 4)
    call expect (loc (k), 4)
    call expect_end
  end subroutine
end program
