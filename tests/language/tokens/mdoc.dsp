a = 1;
<mdoc>
\section{Text} that isn't Faust; with "quotes and <equation>a + 1</equation>.
</mdoc>
process = a; // gives 1
