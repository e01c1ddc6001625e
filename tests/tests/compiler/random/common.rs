//! Random programs in Common Lisp. Starred variables are special. Every form is within the scope of
//! the others, and of a block called `out` that gives a number.

use super::generator::Grammar;

pub const COMMON: Grammar = Grammar {
    extension: "lisp",
    prelude: PRELUDE,
    openings: &[""],
    helpers: "(defun leaf$ (i) (+ i *k*))
        (defun some$ (i &optional (j *k* given) &rest l) (if given (+ i j (length l)) (values j i)))
        (defun keyed$ (i &key (j (1+ i)) ((:k *k*) S given)) (values (- (leaf$ i) j) given))",
    definitions: &[
        "(defun % (n i j) (let ((u 0.5) (l (list i))) (block out ?)))",
        "(defun % (n i *k* &aux (j 2) (u 1.5) (l '(7))) (block out ?))",
        "(defun % (n j &optional (i 4) (u -2.0) l) (block out ?))",
        "(defun % (n &rest l) (let ((i (car l)) (j (cadr l)) (u *v*)) (block out ?)))",
        "(let ((j 5) (u 0.25) (l (list 8))) (defun % (n i *k*) (block out ?)))",
    ],
    least_depth: 2,
    recursion: "(if (zerop n) N (% (1- n) N N))",
    tries: "(try '(block out (% 2 N N)))
        (try '(dotimes (count 1) (block out (note A) (return (% 1 N N)))))",
    number_variables: &["i", "j", "*k*"],
    float_variables: &["u", "*v*"],
    list_variables: &["l", "*m*"],
    simple_tests: &["(< I I)", "(oddp I)", "(null M)", "t", "nil"],
    simple_statements: &["(incf I)", "(note I)"],
    atoms: &["nil", "t", "'a", "\"s\"", "*w*", "0", "1/2", "0.0", "#\\a", ":j", "'(1 2)"],
    numbers: NUMBER,
    open_numbers: OPEN_NUMBER,
    floats: FLOAT,
    lists: LIST,
    tests: TEST,
    statements: STATEMENT,
    any_kind: ANY_KIND,
    mistakes: MISTAKES,
};

const PRELUDE: &str = "
(defvar *k*) (defvar *v*) (defvar *m*) (defvar *w*) (defvar *h*) (defvar *seen*) (defvar *unset*)
(define-condition trouble (error) ((size :initarg :size :reader size)))
(defstruct box item)
(defun note (x) (|on_note|) (push x *seen*) x)
(defun try (form)
  (let ((*k* 3) (*v* -1.5) (*m* (list 4)) (*w* (vector 1 2 3)) (*h* #'1+) (*seen* nil))
    (setq form `(let ((i 1) (j 2) (u 0.5) (l (list 1 2 3))) (multiple-value-list ,form)))
    (print (|attempt| `(eval (|quote| ,form))))
    (print (list *k* *v* *m* *w* *seen*))))
(defun walk (fn rest) (if (null rest) *k* (+ (funcall fn (car rest)) (walk fn (cdr rest)))))
(defmacro twice (form) `(progn ,form ,form))
";

const NUMBER: &[&str] = &[
    "(+ N N)",
    "(- N N N)",
    "(* N S)",
    "(1+ N)",
    "(rem (* N N) E)",
    "(mod N E)",
    "(floor N S)",
    "(truncate N E)",
    "(round (/ N S))",
    "(floor (min 1e9 (max -1e9 F)))",
    "(max N N)",
    "(logand N N)",
    "(ash N -2)",
    "(length L)",
    "(aref *w* (mod N 3))",
    "(setf (aref *w* (mod N 3)) N)",
    "(box-item (make-box :item N))",
    "(note N)",
    "(setq I N)",
    "(incf I N)",
    "(twice N)",
    "(if T (progn Z N) N)",
    "C",
    "C",
    "C",
    "C",
    // Closures.
    "(funcall (lambda (I) N) N)",
    "(let ((inner (let ((I N)) (lambda () (incf I) N)))) X (funcall inner) (funcall inner))",
    "(flet ((inner (I) X N)) (+ (inner N) (inner N)))",
    "(labels ((down (count I) (if (zerop count) N (down (1- count) N)))) (down 2 N))",
    "(walk (lambda (I) N) L)",
    "(reduce (lambda (b I) (+ b N)) L :initial-value N)",
    // Leaving early.
    "(block out X N)",
    "(block out (mapc (lambda (I) (when T (return-from out N))) L) N)",
    "(block out (unwind-protect (if T (return-from out N) N) X))",
    "(catch 'out X N)",
    "(catch 'out (let ((I N)) (when T (throw 'out N))) N)",
    "(prog ((I N)) (when T (go end)) X end (return N))",
    "(do ((count 0 (1+ count)) (I N N)) ((= count 2) N) X)",
    "(dolist (I L N) (when T (return N)))",
    "(loop for I in L when T sum N)",
    // Multiple values.
    "(values N A)",
    "(values N N N)",
    "(multiple-value-bind (I b) N (note b) N)",
    "(multiple-value-call #'some$ (values N) (floor N S))",
    "(multiple-value-setq (I) N)",
    "(car (note (multiple-value-list N)))",
    // Optional and keyword arguments.
    "(some$ N)",
    "(some$ N N N N)",
    "(keyed$ N)",
    "(keyed$ N :k N :j N)",
    "(apply #'keyed$ N (list :k N))",
    "((lambda (b &optional (I N) &key (U F)) (+ b N)) N)",
    "(destructuring-bind (&optional (I N) &rest M) L N)",
    // Conditions.
    "(handler-case (progn X Z N) (error (c) (note (princ-to-string c)) N))",
    "(handler-case N (type-error (c) (note (type-error-datum c)) N) (trouble (c) (size c)))",
    "(handler-case (if T Z N) (error (c) (note (type-of c)) N) (:no-error (&rest all) (note all) N))",
    "(block out (handler-bind ((error (lambda (c) X (return-from out N)))) (let ((I N)) Z N)))",
    "(catch 'out (handler-bind ((error (lambda (c) (throw 'out *k*)))) X N))",
    "(progn (ignore-errors (handler-bind ((error (lambda (c) X))) (let ((I N)) (unwind-protect Z X)))) N)",
    "(handler-bind ((trouble (lambda (c) (incf I)))) (let ((I N)) (signal 'trouble :size N) N))",
];
const OPEN_NUMBER: &[&str] = &[
    "(eval '*k*)",
    "(symbol-value '*k*)",
    "(set '*k* N)",
    "(funcall *h* N)",
    "(apply '+ L)",
    "(progv '(*k*) (list N) N)",
    "(progn (defun leaf$ (i) (+ i S)) (leaf$ N))",
    "(funcall 'leaf$ N)",
    "(progn (setq *h* (lambda (b) (incf I b))) N)",
    "(block out (setq *h* (lambda (b) (return-from out b))) N)",
];
const FLOAT: &[&str] = &[
    "(+ F F)",
    "(- N F)",
    "(* F F)",
    "(/ F S)",
    "(abs F)",
    "(float N)",
    "(sqrt (abs F))",
    "(setq U F)",
    "(incf U F)",
    "(note F)",
    "(let ((U 0.25)) (dotimes (count 3) (incf U F) X) F)",
    "(let ((U F)) (ignore-errors (incf U) Z (incf U)) U)",
];
const LIST: &[&str] = &[
    "(cons N L)",
    "(list N N)",
    "(cdr L)",
    "(reverse L)",
    "(mapcar (lambda (I) N) L)",
    "(mapcar #'funcall (mapcar (lambda (I) (lambda () N)) L))",
    "(setq M L)",
    "(push N M)",
    "(member N L)",
    "(sort (copy-list L) #'< :key (lambda (I) N))",
    "(remove-if (lambda (I) T) L)",
    "`(,N ,@L)",
    "(multiple-value-list (floor N S))",
    "(loop for I in L repeat 2 collect N)",
];
const TEST: &[&str] = &[
    "(< N N)",
    "(<= N N N)",
    "(> F N)",
    "(= N S)",
    "(/= N N)",
    "(eql A A)",
    "(equal A A)",
    "(zerop N)",
    "(evenp N)",
    "(consp A)",
    "(integerp A)",
    "(typep A '(or float symbol))",
    "(not T)",
    "(and T T)",
    "(or T T)",
    "(some (lambda (I) T) L)",
    "L",
];
const STATEMENT: &[&str] = &[
    "(setq I N)",
    "(setq U F)",
    "(setq M L)",
    "(pop M)",
    "(note A)",
    "(rotatef I I)",
    "(psetq I N U F)",
    "(when T X X)",
    "(when T (return-from out N))",
    "(dotimes (count 2) X nil)",
    "(dolist (I L) X nil)",
    "(let ((count 2)) (tagbody top (progn X) (when (plusp (decf count)) (go top))))",
    "(tagbody (mapc (lambda (I) (when T (go end))) L) (progn X) end)",
    "(tagbody (unwind-protect (let ((I N)) (when T (go end))) X) (progn X) end)",
    "(ignore-errors X Z)",
    "(when T Z)",
    "(values)",
    "N",
];
const ANY_KIND: &[&str] = &[
    "(if T ? ?)",
    "(cond (T ?) (T X ?) (t ?))",
    "(case N (1 ?) ((2 3) ?) (t ?))",
    "(progn X\n?)",
    "(let ((I N) (U F))\n?)",
    "(let* ((M L) (I N)) X ?)",
    "(prog1 ? X)",
    "(multiple-value-prog1 ? X)",
    "(unwind-protect ? X)",
    "(handler-case ? (error () ?))",
];
const MISTAKES: &[&str] = &[
    "(car N)",
    "(1+ L)",
    "(aref *w* N)",
    "(/ N 0)",
    "(error 'trouble :size N)",
    "(error \"~a is wrong\" N)",
    "(throw 'out N)",
    "(missing N)",
    "(+ *unset* 1)",
    "(leaf$)",
    "(leaf$ L)",
    "(keyed$ N :other N)",
    "(keyed$ N :k L)",
    "(funcall N)",
    "(box-item N)",
    "(< A A)",
    "(* F A)",
    "(ecase N (1 2))",
];
