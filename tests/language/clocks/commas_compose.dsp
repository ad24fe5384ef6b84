// differs: the reference has no clock domains.
// Between its brackets stands a whole expression, in which a comma is a parallel composition.
process = (2, _, _ : downsampling(_, mem)),
          upsampling(3, +(1) ~ _)(2),
          (1 : ondemand(7, 2 : -)),
          (1 : ondemand(7, (2 : *(3)))),
          (1 : ondemand(1, 2 : + <: *(2), *(10), _ :> _));
// gives 1 1 3 3, 0 0 101 101, 3 3, 2 4, 5, 7, 6, 39
