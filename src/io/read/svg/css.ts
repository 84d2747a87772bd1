// Splits CSS into statements and blocks.
import { tokenizer, TokenType } from '@csstools/css-tokenizer';
import { checkLimit } from '../limits.js';

/** A declaration, or a rule with the statements of its block. */
export interface Statement {
  /** Without comments, and with escapes resolved. */
  readonly text: string;
  readonly block?: Statement[];
}

export function parseCss(css: string): Statement[] {
  const tokens = tokenizer({ css });
  const open: Statement[][] = [[]];
  let [text, brackets] = ['', 0];
  const end = (block?: Statement[]): void => {
    if (block || text.trim()) open.at(-1)!.push({ text: text.trim(), block });
    [text, brackets] = ['', 0];
  };
  while (!tokens.endOfFile()) {
    const token = tokens.nextToken();
    const [type, source] = token;
    if (type === TokenType.Function || type === TokenType.OpenParen) brackets++;
    if (type === TokenType.CloseParen && brackets > 0) brackets--;
    if (type === TokenType.Semicolon && brackets === 0) end();
    else if (type === TokenType.OpenCurly) {
      const block: Statement[] = [];
      end(block);
      checkLimit('levels of nesting', open.push(block), 'Correct the style sheet.');
    } else if (type === TokenType.CloseCurly && open.length > 1) {
      end();
      open.pop();
    } else if (token[0] === TokenType.Ident) text += token[4].value;
    else if (type !== TokenType.Comment && type !== TokenType.CDO && type !== TokenType.CDC)
      text += source;
  }
  end();
  return open[0];
}
