package biblio

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// accents maps each accent command to its combining mark.
var accents = map[string]rune{
	"`": 0x300, "'": 0x301, "^": 0x302, "~": 0x303, "=": 0x304, "u": 0x306, ".": 0x307, `"`: 0x308, "h": 0x309,
	"r": 0x30a, "H": 0x30b, "v": 0x30c, "d": 0x323, "textcommabelow": 0x326, "c": 0x327, "k": 0x328, "b": 0x331,
}

var symbols = func() map[string]string {
	table := map[string]string{`\`: " ", ",": " ", ";": " ", ":": " ", "-": "", "/": "", "!": "", "(": "", ")": ""}
	for _, pair := range strings.Fields(`
		ss=ß o=ø O=Ø l=ł L=Ł aa=å AA=Å ae=æ AE=Æ oe=œ OE=Œ i=ı j=ȷ dh=ð DH=Ð dj=đ DJ=Đ th=þ TH=Þ ng=ŋ NG=Ŋ
		alpha=α beta=β gamma=γ delta=δ epsilon=ε varepsilon=ε zeta=ζ eta=η theta=θ iota=ι kappa=κ lambda=λ mu=μ
		nu=ν xi=ξ pi=π rho=ρ sigma=σ tau=τ upsilon=υ phi=φ varphi=φ chi=χ psi=ψ omega=ω Gamma=Γ Delta=Δ Theta=Θ
		Lambda=Λ Xi=Ξ Pi=Π Sigma=Σ Phi=Φ Psi=Ψ Omega=Ω ell=ℓ infty=∞ times=× pm=± le=≤ leq=≤ ge=≥ geq=≥ sqrt=√
		circ=° textdegree=° ldots=… dots=… textendash=– textemdash=— textquotesingle=' textquoteright=’
		textquoteleft=‘ textquotedblleft=“ textquotedblright=” textquotedbl=" textregistered=® texttrademark=™
		copyright=© textless=< textgreater=> textbackslash=\ textunderscore=_ textasciitilde=~ TeX=TeX LaTeX=LaTeX
		em= it= bf= rm= sc= sf= sl= tt= cal= relax= protect= left= right= itshape= bfseries=`) {
		name, text, _ := strings.Cut(pair, "=")
		table[name] = text
	}
	return table
}()

// inlineMath tells a formula from two prices: no space inside either dollar
// sign, and no digit after the second.
var inlineMath = regexp.MustCompile(`(^|[^\\])\$([^\s$](?:[^$]*[^\s$\\])?)\$(\D|$)`)

// decodeLaTeX turns accents and symbols into Unicode and drops grouping and
// formatting. Accents come out as combining marks.
func decodeLaTeX(text string) string {
	if !strings.ContainsAny(text, `\{$`) {
		return text
	}
	text = inlineMath.ReplaceAllString(text, "$1{$2}$3")
	var out strings.Builder
	var marks []rune // waiting for their letter, outermost first
	for text != "" {
		var piece string
		switch r, size := utf8.DecodeRuneInString(text); {
		case r == '{', r == ' ' && len(marks) > 0:
			text = text[size:]
		case r == '}':
			text, marks = text[size:], marks[:0]
		case r != '\\':
			piece, text = text[:size], text[size:]
		default:
			var mark rune
			if piece, mark, text = command(text[size:]); mark != 0 {
				marks = append(marks, mark)
			}
		}
		if piece != "" {
			writeAccented(&out, piece, marks)
			marks = marks[:0]
		}
	}
	return out.String()
}

var dotted = strings.NewReplacer("ı", "i", "ȷ", "j")

func writeAccented(out *strings.Builder, letter string, marks []rune) {
	if len(marks) > 0 {
		letter = dotted.Replace(letter)
	}
	out.WriteString(letter)
	for i := len(marks) - 1; i >= 0; i-- {
		out.WriteRune(marks[i])
	}
}

// command reads what follows a backslash, giving its text or its accent.
func command(text string) (piece string, mark rune, rest string) {
	end := 0
	for end < len(text) && 'a' <= text[end]|0x20 && text[end]|0x20 <= 'z' {
		end++
	}
	isWord := end > 0
	if !isWord {
		_, end = utf8.DecodeRuneInString(text)
	}
	name, rest := text[:end], text[end:]
	if mark, ok := accents[name]; ok {
		return "", mark, rest
	}
	symbol, known := symbols[name]
	switch {
	case known && isWord && len(name) <= 2: // a letter inside a word: the space only ends the command
		return symbol, 0, strings.TrimPrefix(rest, " ")
	case known:
		return symbol, 0, rest
	case !isWord:
		return name, 0, rest
	case strings.HasPrefix(rest, "{") && !strings.HasPrefix(rest, "{}"): // formatting, such as \emph{...}
		return "", 0, rest
	}
	return `\` + name, 0, rest
}
