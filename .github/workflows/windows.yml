name: Windows

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: windows-latest
    timeout-minutes: 40
    env:
      QT_QPA_FONTDIR: C:\Windows\Fonts # the offscreen platform finds no fonts by itself
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python installers/start.py test

  build:
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: choco install nsis --yes --no-progress
      - run: python installers/build.py
      - name: Install, try and uninstall
        shell: pwsh
        run: |
          $folder = "$env:RUNNER_TEMP\Lager Süd"
          Start-Process (Get-Item dist\*-setup.exe) "/S /D=$folder" -Wait
          & "$folder\slotwise-cli.exe" self-test
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          Start-Process "$folder\Uninstall.exe" "/S _?=$folder" -Wait
          if (Test-Path "$folder\Slotwise.exe") { exit 1 }
      - uses: actions/upload-artifact@v4
        with:
          name: Slotwise
          path: dist/Slotwise-*
