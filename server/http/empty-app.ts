import { Hono, type Context } from 'hono';
import { methodNotAllowed } from 'hono/method-not-allowed';
import { failure, failureOf, type Failure } from './failure';
import type { ApiEnv } from './input';

export const answer = (c: Context, { body, status }: Failure): Response => c.json(body, status);

/** An API with no routes yet, whose failures are JSON. Requests have passed the access checks before they get here. */
export function emptyApp(): Hono<ApiEnv> {
  const app = new Hono<ApiEnv>({ strict: false });
  app.use(
    methodNotAllowed({
      app,
      onMethodNotAllowed: (c, methods) => {
        const allowed = methods.join(', ');
        c.header('Allow', allowed);
        return answer(c, failure('method-not-allowed', `${c.req.path} takes ${allowed}, not ${c.req.method}.`));
      },
    }),
  );
  app.notFound((c) => answer(c, failure('not-found', `The API has no route ${c.req.path}.`)));
  app.onError((error, c) => answer(c, failureOf(error)));
  return app;
}
