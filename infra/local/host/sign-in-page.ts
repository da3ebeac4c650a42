import { html } from 'hono/html';
import { sampleUsers } from '../sample-users.ts';

/** Stands in for Entra's sign-in page: one button for each sample user. */
export async function signInPage(target: string): Promise<string> {
  const action = `/.auth/login/local?post_login_redirect_uri=${encodeURIComponent(target)}`;
  const forms = sampleUsers.map(
    ({ email, name, roles }) =>
      html`<form method="post" action="${action}">
        <input type="hidden" name="email" value="${email}" />
        <input type="hidden" name="name" value="${name}" />
        ${roles.map((role) => html`<input type="hidden" name="roles" value="${role}" />`)}
        <button>${name}</button>
        <p>${email}<br /><small>${roles.join(', ') || 'No role'}</small></p>
      </form>`,
  );
  const page = await html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Local sign-in</title>
        <style>
          body {
            font:
              1rem/1.4 system-ui,
              sans-serif;
            max-width: 46rem;
            margin: 2rem auto;
            padding: 0 1rem;
          }
          form {
            display: flex;
            gap: 1rem;
            align-items: center;
            border-top: 1px solid #ccc;
          }
          button {
            flex: 0 0 13rem;
            padding: 0.5rem;
            font: inherit;
            cursor: pointer;
          }
        </style>
      </head>
      <body>
        <main>
          <h1>Local sign-in</h1>
          <p>These are sample users. On Azure, Microsoft Entra signs people in.</p>
          ${forms}
        </main>
      </body>
    </html>`;
  return page.toString();
}
