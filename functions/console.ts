import { app } from '@azure/functions';
import { onRequest } from '../shared/wiring/invocation.ts';

// The host tries routes in the order of their functions' names, so this catch-all has a name that sorts last.
app.http('webConsole', {
  route: '{*path}',
  methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'],
  authLevel: 'anonymous',
  // Loaded at the first request, so that a ring never waits for the console's code.
  handler: onRequest(async (platform, request) => {
    const { answerConsole } = await import('../shared/wiring/console.ts');
    return answerConsole(platform, request);
  }),
});
