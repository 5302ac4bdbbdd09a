/** How the user has told the Go extension to run Go. Our extension sends it as `build.goTools`. */
export interface GoTools {
  /** The command that stands for `go`: an absolute path, or a name on the PATH. */
  readonly command?: string;
  /** Variables that win over the server's own environment. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Build flags, each as `-name` or `-name=value`. They win over GOFLAGS. */
  readonly flags?: readonly string[];
}
