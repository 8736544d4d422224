import { runProgram } from './program.ts';

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

// Left to itself, Node would first wait for V8 to optimise code that will never run again.
void runProgram(process.argv.slice(2)).then((code) => {
  process.stderr.write('', () => process.stdout.write('', () => process.exit(code)));
});
