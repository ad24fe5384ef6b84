import("parts/echo.lib");
n = +(1) ~ _;
process = echo(n);
// expect error on line 3
// expect message: min(
