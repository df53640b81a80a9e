/** Gives a new error another message, in its stack trace too. */
export function reworded<Failure extends Error>(error: Failure, message: string): Failure {
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}
