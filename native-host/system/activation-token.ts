/** The second is the older name, which GTK 3 and X11 read. */
const VARIABLES = ['XDG_ACTIVATION_TOKEN', 'DESKTOP_STARTUP_ID'];

/**
 * On Wayland a program may come to the front only with the token of the user's click. The programs
 * that `start` runs inherit it, since the library that opens links takes no environment.
 */
export async function withActivationToken<Result>(
  token: string | undefined,
  start: () => Result | Promise<Result>,
): Promise<Result> {
  for (const name of VARIABLES) {
    if (token) {
      process.env[name] = token;
    } else {
      // That of an earlier click may still be there.
      delete process.env[name];
    }
  }
  try {
    return await start();
  } finally {
    for (const name of VARIABLES.filter((each) => process.env[each] === token)) {
      delete process.env[name];
    }
  }
}
