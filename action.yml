name: oxce-audit
description: Lint an OpenXcom Extended mod and audit its damage.

inputs:
  mod:
    description: The mod's folder or zip, or a folder that holds several mods.
    default: "."
  game:
    description: A folder that holds the base game. If this is empty, its rulesets are fetched.
    default: ""
  game-url:
    description: The git repository to fetch the base game from, if not the engine's own.
    default: ""
  game-revision:
    description: The branch, tag or commit of it to fetch, if not the newest.
    default: ""
  mods-dir:
    description: A folder that holds the mod's masters, or several, each on a line.
    default: ""
  fail-on:
    description: What fails the job (error, crash, warning, note or never), if not as in oxce-audit.toml.
    default: ""
  sarif:
    description: A file to write the findings to as SARIF.
    default: ""
  against:
    description: A revision, already fetched, to compare with in the job's summary.
    default: ""

runs:
  using: composite
  # Inputs reach the shell through `env` alone, so that none can become a command.
  steps:
    - id: python
      uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
      with:
        python-version: "3.12"
        update-environment: false

    - id: install
      name: Install oxce-audit
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      # -I keeps Python from importing a `venv.py` or `pip.py` that a pull request has put in the current folder.
      run: |
        "$PYTHON" -I -m venv "$RUNNER_TEMP/oxce-audit"
        scripts="$RUNNER_TEMP/oxce-audit/bin"
        [ -d "$scripts" ] || scripts="$RUNNER_TEMP/oxce-audit/Scripts"
        "$scripts/python" -I -m pip install --quiet "$GITHUB_ACTION_PATH"
        echo "command=$scripts/oxce-audit" >> "$GITHUB_OUTPUT"

    - name: Fetch the base game
      if: inputs.game == ''
      shell: bash
      env:
        AUDIT: ${{ steps.install.outputs.command }}
        URL: ${{ inputs.game-url }}
        REVISION: ${{ inputs.game-revision }}
      run: |
        "$AUDIT" get-game ${URL:+"--url=$URL"} ${REVISION:+"--revision=$REVISION"}

    - name: Check
      shell: bash
      env:
        AUDIT: ${{ steps.install.outputs.command }}
        MOD: ${{ inputs.mod }}
        GAME: ${{ inputs.game }}
        MODS_DIR: ${{ inputs.mods-dir }}
        FAIL_ON: ${{ inputs.fail-on }}
        SARIF: ${{ inputs.sarif }}
        AGAINST: ${{ inputs.against }}
      run: |
        mod=(${GAME:+"--game=$GAME"})
        while IFS= read -r folder; do mod+=(${folder:+"--mods-dir=$folder"}); done <<< "$MODS_DIR"
        mod+=(-- "$MOD")
        status=0
        "$AUDIT" check --format github --save markdown "$GITHUB_STEP_SUMMARY" \
          ${FAIL_ON:+"--fail-on=$FAIL_ON"} ${SARIF:+--save sarif "$SARIF"} "${mod[@]}" || status=$?
        if [ -n "$AGAINST" ] && [ "$status" -lt 2 ]; then
          echo >> "$GITHUB_STEP_SUMMARY"
          "$AUDIT" diff --format markdown --if-any "--against=$AGAINST" "${mod[@]}" >> "$GITHUB_STEP_SUMMARY"
        fi
        exit "$status"
