import type { Span } from '../../../base/span';
import type { BadStmt, Block, CaseClause, CommClause, Expr, Stmt } from '../../ast';
import { splitLines, startsClause, startsHeader, type TokenLine } from '../../lexer/lines';
import { spanOfTokens, type Token } from '../../lexer/tokens';
import { namesDeclaredIn, parameterNamesIn } from '../../recovery/declared-names';
import { functionLiteralsIn } from '../../recovery/partial-lines';
import type { ParseNode } from '../parser';
import { DeclarationLowering } from './declarations';

interface Clause extends Span {
  readonly head: TokenLine;
  readonly statements: readonly Stmt[];
}

/** Lowers what stands between a block's braces a line at a time, and keeps what it can of a broken line. */
export abstract class BlockLowering extends DeclarationLowering {
  protected abstract statement(node: ParseNode): Stmt;

  block(node: ParseNode): Block {
    const statements = this.statements(this.contentOf(node));
    return { kind: 'block', start: this.start(node), end: this.end(node), parent: undefined, statements };
  }

  statements(tokens: readonly Token[]): Stmt[] {
    return this.lines(splitLines(this.text, tokens));
  }

  private lines(lines: readonly TokenLine[]): Stmt[] {
    const statements: Stmt[] = [];
    const keep = (node: ParseNode): void => {
      if (node.type !== 'empty_statement') statements.push(this.statement(node));
    };
    const giveUp = (line: TokenLine): void => {
      for (const statement of this.recoverParts(line)) statements.push(statement);
    };
    for (const line of lines) this.read(line, 'block', keep, giveUp);
    return statements;
  }

  private badStmt(line: TokenLine, declared: readonly Token[] = namesDeclaredIn(line)): BadStmt {
    const names = declared.map((name) => this.identOf(name));
    return { kind: 'badStmt', ...spanOfTokens(line), parent: undefined, names };
  }

  /** The function literals of a broken line stand behind it as statements, since they may be long. */
  private recoverFunctions(line: TokenLine): Stmt[] {
    return functionLiteralsIn(line).map((literal) => {
      this.descend();
      const statements: Stmt[] = [];
      const keep = (node: ParseNode): number => statements.push(this.statement(node));
      const giveUp = (): void => {
        const head = literal.slice(0, -2);
        statements.push(this.badStmt(head, parameterNamesIn(head)));
        for (const inner of this.statements(literal.at(-2)?.content ?? [])) statements.push(inner);
      };
      this.readWhole(literal, 'block', keep, giveUp);
      this.ascend();
      return { kind: 'block', ...spanOfTokens(literal), parent: undefined, statements };
    });
  }

  /** A broken header becomes a block that holds a bad statement, and then the header's own blocks. */
  private recoverParts(line: TokenLine): Stmt[] {
    const labels = line[1]?.kind === ':' ? 2 : 0;
    const keyword = line[labels]?.kind;
    const otherwise = line.findIndex(({ kind }) => kind === 'else');
    const branch = line.slice(labels, otherwise < 0 ? line.length : otherwise);
    const [open, close] = branch.slice(-2);
    if (!startsHeader(keyword) || open?.kind !== '{' || !close)
      return [this.badStmt(line), ...this.recoverFunctions(line)];
    this.descend();
    const header = branch.slice(0, -2);
    const body = { start: open.start, end: close.end, parent: undefined };
    const statements: Stmt[] = [this.badStmt(header)];
    if (keyword === 'select') {
      statements.push({ kind: 'select', ...body, clauses: this.commClauses(open.content) });
    } else if (keyword === 'switch') {
      const clauses = this.caseClauses(
        open.content,
        header.at(-2)?.kind === 'type' ? 'typeSwitch' : 'switch',
      );
      statements.push({ kind: 'switch', ...body, init: undefined, tag: undefined, clauses });
    } else {
      statements.push({ kind: 'block', ...body, statements: this.statements(open.content) });
    }
    if (otherwise >= 0) statements.push(...this.statements(line.slice(otherwise + 1)));
    this.ascend();
    return [{ kind: 'block', ...spanOfTokens(line), parent: undefined, statements }];
  }

  protected optional(node: ParseNode | undefined): Stmt | undefined {
    const isEmpty = !node || node.type === 'empty_statement' || this.start(node) === this.end(node);
    return isEmpty ? undefined : this.statement(node);
  }

  protected caseClauses(tokens: readonly Token[], place: 'switch' | 'typeSwitch'): CaseClause[] {
    return this.clauses(tokens).map(({ start, end, head, statements }) => {
      const cases: Expr[] = [];
      this.read(
        head,
        place,
        (node) => {
          for (const part of node.children) for (const each of this.list(part)) cases.push(each);
        },
        (broken) => cases.push({ kind: 'badExpr', ...spanOfTokens(broken), parent: undefined }),
      );
      return { kind: 'caseClause', start, end, parent: undefined, cases, statements };
    });
  }

  protected commClauses(tokens: readonly Token[]): CommClause[] {
    return this.clauses(tokens).map(({ start, end, head, statements }) => {
      let communication: Stmt | undefined;
      this.read(
        head,
        'select',
        (node) => {
          communication = this.optional(node.children[0]);
        },
        () => {
          communication = this.badStmt(head);
        },
      );
      return { kind: 'commClause', start, end, parent: undefined, communication, statements };
    });
  }

  /** A first line that is no clause's head is taken for a broken one. */
  private clauses(tokens: readonly Token[]): Clause[] {
    const groups: { head: TokenLine; lines: TokenLine[] }[] = [];
    for (const line of splitLines(this.text, tokens)) {
      const group = groups.at(-1);
      if (!group || startsClause(line[0]?.kind)) groups.push({ head: line, lines: [] });
      else group.lines.push(line);
    }
    return groups.map(({ head, lines }) => {
      const { start, end } = spanOfTokens(head);
      const statements = this.lines(lines);
      return {
        start,
        end: statements.reduce((last, each) => Math.max(last, each.end), end),
        head,
        statements,
      };
    });
  }
}
