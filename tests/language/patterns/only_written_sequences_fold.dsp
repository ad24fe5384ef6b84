// Numbers fold where the program wrote `:` or an operator, into one or two inputs. An application
// or an iteration keeps its shape, until a variable holds it. In a pattern, every constant is a number.
is_sequence((a : b)) = 1;
is_sequence(a) = 0;
first(max(a, b)) = a;
but_last(a + b) = a;
is_two(max(1, 2)) = 1;
is_two(a) = 0;
is_three((1 : +(2))) = 1;
is_three(a) = 0;
process = is_sequence((1, 2 : max)), is_sequence(1 + 2), // gives 0, 0
          is_sequence(max(1, 2)), is_sequence((0, 1, 2 : select2)), // gives 1, 1
          first(max(5, 7)), but_last(sum(i, 3, i + 1)), // gives 5, 3
          case { (a) => is_sequence(a); }(max(1, 2)), // gives 0
          is_two(2), is_three(3); // gives 1, 1
