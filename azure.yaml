name: bc-dialer
infra:
  provider: bicep
  path: infra/azure
services:
  app:
    project: .
    host: function
    language: js
    # The hook fills this folder with the files of `npm run package`. They need no build or install in Azure.
    dist: .cache/azure-package
    remoteBuild: false
    hooks:
      prepackage:
        posix:
          shell: sh
          run: npm exec --no -- tsx infra/azure/stage-package.ts
        windows:
          shell: pwsh
          run: npm.cmd exec --no -- tsx infra/azure/stage-package.ts
