//! Seeded random programs that use every form and always end.
//!
//! A variable's name says what it usually holds, so most programs run for a while before any
//! error. Every name also has a top-level value, and functions use them free.

const NUMBERS: &[&str] = &["i", "j", "k"];
const FLOATS: &[&str] = &["u", "v"];
const LISTS: &[&str] = &["l", "m"];

pub const PRELUDE: &str = "
(de start () (setq i 1 j 2 k 3 u 0.5 v -1.5 l (list 1 2 3) m (list 4) w (vector 1 2 3) h 'add1 seen nil))
(de note (x) (setq seen (cons x seen)) x)
(de try (form) (start) (print (errorset form t t)) (print (list i j k u v l m w seen)))
(de walk (fn rest) (if (null rest) k (plus (funcall fn (car rest)) (walk fn (cdr rest)))))
(de fold (fn j rest) (if rest (fold fn (funcall fn (car rest) j) (cdr rest)) j))
(dm twice (form) `(progn ,(cadr form) ,(cadr form)))
(df first_of (forms) (eval (car forms)))
";

/// In a template, each capital stands for a random part: see `Generator::part`.
const NUMBER: &[&str] = &[
    "(plus N N)",
    "(plus N N N)",
    "(difference N N)",
    "(times N S)",
    "(times S N)",
    "(add1 N)",
    "(sub1 N)",
    "(remainder (times N N) E)",
    "(quotient N E)",
    "(quotient N S)",
    "(mod N E)",
    "(remainder N S)",
    "(minus N)",
    "(abs N)",
    "(max N N)",
    "(min N N)",
    "(logand N N)",
    "(logor N N)",
    "(logxor N 5)",
    "(lognot N)",
    "(leftshift N 3)",
    "(rightshift N 2)",
    "(leftshift S 58)",
    "(length L)",
    "(car (cons N L))",
    "(cadr (list N N N))",
    "(getv w (mod N 3))",
    "(putv w (mod N 3) N)",
    "(note N)",
    "(setq I N)",
    "(setq I N)",
    "(fix (min 1e9 (max -1e9 F)))",
    "C",
    "C",
    "C",
    "(funcall (lambda (I) N) N)",
    "(let ((inner (lambda (I) N))) X (funcall inner N))",
    "(let ((I N)) (mapc L (lambda (I) X)) N)",
    "(catch 'out X N)",
    "(catch 'out (when T (throw 'out N)) N)",
    "(unwind!-protect N X)",
    "(prog (I) (setq I N) (when T (return N)) X (when T (go end)) X end (return N))",
    "(or (dolist (I L) X (when T (return N))) N)",
    "(or (prog () (mapc L (lambda (I) (when T (return N))))) N)",
    "(prog () (unwind!-protect (when T (return N)) X) (catch 'in (when T (go end))) X end (return N))",
    "(do ((count 0 (add1 count)) (I N N)) ((eq count 2) N) X)",
    "(wide N N N N N N N N N N)",
    "(some N)",
    "(walk (lambda (I) N) L)",
    "(walk 'leaf L)",
    "(fold (lambda (I b) (plus b N)) N L)",
    "(fold 'max N L)",
    "(some N N N N)",
    "(or (get 'p 'q) N)",
    "(put 'p 'q N)",
    "(twice N)",
];
/// These keep whatever reaches them from being closed.
const OPEN_NUMBER: &[&str] = &[
    "(eval 'I)",
    "(set 'I N)",
    "(funcall h N)",
    "(apply 'plus L)",
    "(first_of I)",
    "(apply 'some (cons N L))",
    "(car (or (errorset '(setq I (add1 I)) nil nil) '(0)))",
    "(funcall '(lambda (I) (plus I I)) N)",
    "(progn (de leaf (I) (plus I S)) (leaf N))",
    "(leaf N)",
    "(progn (setq h (lambda (I) (plus I S))) N)",
];
const FLOAT: &[&str] = &[
    "(plus F F)",
    "(plus F N)",
    "(difference N F)",
    "(times F F)",
    "(times 2 F)",
    "(quotient F F)",
    "(quotient F S)",
    "(minus F)",
    "(abs F)",
    "(float N)",
    "(sqrt (abs F))",
    "(sin (min 9 (max -9 F)))",
    "(setq U F)",
    "(setq U F)",
    "(note F)",
    "(max F F)",
    "(let ((U 0.25)) (dotimes (count 3) (setq U (plus U F)) X) F)",
    "(catch 'out X F)",
];
const LIST: &[&str] = &[
    "(cons N L)",
    "(list N N)",
    "(list!* N N L)",
    "(cdr (cons N L))",
    "(reverse L)",
    "(append (list N) L)",
    "(mapcar L 'add1)",
    "(mapcar L (lambda (I) N))",
    "(setq M L)",
    "(rplaca (cons 0 L) N)",
    "(rplacd (list N) L)",
    "(member N L)",
    "(sort L 'lessp)",
    "(filter L (lambda (I) T))",
    "`(,N ,@L)",
    "(if (null M) M (cdr M))",
];
const TEST: &[&str] = &[
    "(lessp N N)",
    "(greaterp N N)",
    "(leq N N)",
    "(geq N S)",
    "(lessp F F)",
    "(geq F N)",
    "(leq N F)",
    "(= A A)",
    "(eq A A)",
    "(equal A A)",
    "(neq A A)",
    "(eqn A A)",
    "(eq N S)",
    "(zerop A)",
    "(onep A)",
    "(minusp A)",
    "(plusp A)",
    "(oddp N)",
    "(evenp N)",
    "(null A)",
    "(atom A)",
    "(pairp A)",
    "(numberp A)",
    "(fixp A)",
    "(floatp A)",
    "(symbolp A)",
    "(stringp A)",
    "(vectorp A)",
    "(not T)",
    "(and T T)",
    "(or T T)",
    "(and T T T)",
    "L",
];
const STATEMENT: &[&str] = &[
    "(setq I N)",
    "(setq I N)",
    "(setq U F)",
    "(setq M L)",
    "(note A)",
    "(when T X X)",
    "(dotimes (count 2) X)",
    "(dolist (I L) X)",
    "(psetq I N U F I N)",
    "(let ((count 2)) (while (greaterp count 0) X (setq count (sub1 count))))",
    "N",
];
/// `?` is the kind of the whole.
const ANY_KIND: &[&str] = &[
    "(if T ? ?)",
    "(cond (T ?) (T X ?) (t ?))",
    "(progn X ?)",
    "(let ((I N) (U F)) ?)",
    "(let!* ((M L) (I N)) X ?)",
    "(prog1 ? X)",
];
const MISTAKES: &[&str] = &[
    "(car N)",
    "(add1 L)",
    "(getv w N)",
    "(error 1 N)",
    "(throw 'out N)",
    "(missing N)",
    "unset",
    "(leaf)",
    "(cond 5)",
    "(funcall N)",
    "(sqrt F)",
    "(lessp A A)",
    "(times F A)",
    "(cadr L)",
    "A",
];
const EDGES: &[&str] = &[
    "1152921504606846975",
    "-1152921504606846976",
    "1152921504606846976",
    "1073741824",
    "4096",
    "-513",
    "1000003",
    "-1",
    "7",
    "100000000000000000000000",
];
const ATOMS: &[&str] = &["nil", "t", "'a", "\"s\"", "w", "0", "1", "0.0", "1.0", "'(1 2)"];

pub struct Generator {
    state: u64,
    is_open: bool,
    /// The functions that may be called so far. Each takes a count and two numbers.
    functions: usize,
    may_recur: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Generator { state: seed, is_open: false, functions: 0, may_recur: false }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    fn fill(&mut self, template: &str, depth: usize) -> String {
        template.chars().map(|letter| self.part(letter, depth)).collect()
    }

    fn compound(&mut self, kind: char, templates: &[&'static str], depth: usize) -> String {
        let template = match self.below(150) {
            0 => self.pick(MISTAKES),
            1..30 => self.pick(ANY_KIND),
            30..45 if self.is_open && kind == 'N' => self.pick(OPEN_NUMBER),
            _ => self.pick(templates),
        };
        self.fill(&template.replace('?', &kind.to_string()), depth.saturating_sub(1))
    }

    fn part(&mut self, letter: char, depth: usize) -> String {
        let is_leaf = letter.is_ascii_uppercase() && (depth == 0 || self.below(4) == 0);
        match letter {
            'I' => self.pick(NUMBERS).into(),
            'U' => self.pick(FLOATS).into(),
            'M' => self.pick(LISTS).into(),
            'S' => self.pick(&["1", "2", "3", "-2", "10", "600"]).into(),
            'E' => self.pick(EDGES).into(),
            'C' => self.call(depth),
            'A' => match self.pick(&["N", "F", "L", "T", ""]) {
                "" => self.pick(ATOMS).into(),
                kind => self.fill(kind, depth),
            },
            'N' | 'F' | 'L' | 'T' | 'X' if is_leaf => {
                let leaves: &[&str] = match letter {
                    'N' => &["I", "I", "I", "S", "E", "0"],
                    'F' => &["U", "U", "2.5", "-0.125"],
                    'L' => &["M", "M", "nil", "'(5 6)"],
                    'T' => &["(lessp I I)", "(oddp I)", "(null M)", "t", "nil"],
                    _ => &["(setq I (add1 I))", "(note I)"],
                };
                let leaf = self.pick(leaves);
                self.fill(leaf, 0)
            }
            'N' => self.compound(letter, NUMBER, depth),
            'F' => self.compound(letter, FLOAT, depth),
            'L' => self.compound(letter, LIST, depth),
            'T' => self.compound(letter, TEST, depth),
            'X' => self.compound(letter, STATEMENT, depth),
            other => other.into(),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        let template = match self.below(self.functions + 1) {
            number if number < self.functions => format!("(f{number} 1 N N)"),
            number if self.may_recur => format!("(if (zerop n) N (f{number} (sub1 n) N N))"),
            _ => "(leaf N)".into(),
        };
        self.fill(&template, depth)
    }

    /// Some definitions, and then two tries of them.
    pub fn program(&mut self) -> String {
        (self.is_open, self.functions, self.may_recur) = (self.below(3) == 0, 0, false);
        let lexical = self.pick(&["nil", "nil", "nil", "t"]);
        let mut text = format!("(setq !*lexical {lexical}) (remprop 'p 'q)\n");
        text += &self.fill(
            "(de leaf (I) (plus I I)) (de some (I &optional b . M) (plus (or b I) (length M)))
             (de wide (a b c d e f g I x I) (difference (plus a c g I) (plus b x I)))\n",
            0,
        );
        for number in 0..1 + self.below(3) {
            (self.functions, self.may_recur) = (number, true);
            let (body, depth) =
                (self.pick(&["N", "X N", "C", "(if T C N)", "(let ((I N)) C)"]), 1 + self.below(3));
            text += &self.fill(&format!("(de f{number} (n I I) {body})\n"), depth);
        }
        let last = self.functions;
        (self.functions, self.may_recur) = (last + 1, false);
        text + &self.fill(&format!("(try '(f{last} 2 N N)) (try '(dotimes (count 1) (note A) (return (f{last} 1 N N))))\n"), 1)
    }
}
