process = par(i, 2, button("%i_x"));
// expect error on line 1
// expect message: i_x
// expect message: %{
