- id: embedsight
  name: embedsight
  description: Reports the bugs that Go's struct embedding hides.
  language: node
  entry: embedsight check
  # A change in one file can cause a finding in another, so the hook checks packages, not the staged files.
  args: [./...]
  pass_filenames: false
  files: (\.go|(^|/)(go\.(mod|work)|\.embedsight\.json))$
