;;; Comparing characters.

(defun folded-code (character) (char-code (char-downcase character)))

(defun character-codes (first more) (|mapcar| (cons first more) #'char-code))

(defun folded-codes (first more) (|mapcar| (cons first more) #'folded-code))

(defun char= (character &rest more)
  "Whether the characters are all the same."
  (apply #'= (character-codes character more)))

(defun char=/2 (a b) (eq (char-code a) (char-code b)))

(defun char/= (character &rest more)
  "Whether the characters are all different."
  (apply #'/= (character-codes character more)))

(defun char/=/2 (a b) (not (eq (char-code a) (char-code b))))

(defun char< (character &rest more)
  "Whether the characters are in rising order."
  (apply #'< (character-codes character more)))

(defun char</2 (a b) (< (char-code a) (char-code b)))

(defun char> (character &rest more)
  "Whether the characters are in falling order."
  (apply #'> (character-codes character more)))

(defun char>/2 (a b) (> (char-code a) (char-code b)))

(defun char<= (character &rest more)
  "Whether the characters never fall."
  (apply #'<= (character-codes character more)))

(defun char<=/2 (a b) (<= (char-code a) (char-code b)))

(defun char<=/3 (a b c)
  (let ((low (char-code a)) (middle (char-code b)) (high (char-code c)))
    (and (<= low middle) (<= middle high))))

(defun char>= (character &rest more)
  "Whether the characters never rise."
  (apply #'>= (character-codes character more)))

(defun char>=/2 (a b) (>= (char-code a) (char-code b)))

(defun char-equal (character &rest more)
  "Like char=, but ignores case."
  (apply #'= (folded-codes character more)))

(defun char-equal/2 (a b) (eq (folded-code a) (folded-code b)))

(defun char-not-equal (character &rest more)
  "Like char/=, but ignores case."
  (apply #'/= (folded-codes character more)))

(defun char-not-equal/2 (a b) (not (eq (folded-code a) (folded-code b))))

(defun char-lessp (character &rest more)
  "Like char<, but ignores case."
  (apply #'< (folded-codes character more)))

(defun char-lessp/2 (a b) (< (folded-code a) (folded-code b)))

(defun char-greaterp (character &rest more)
  "Like char>, but ignores case."
  (apply #'> (folded-codes character more)))

(defun char-greaterp/2 (a b) (> (folded-code a) (folded-code b)))

(defun char-not-greaterp (character &rest more)
  "Like char<=, but ignores case."
  (apply #'<= (folded-codes character more)))

(defun char-not-greaterp/2 (a b) (<= (folded-code a) (folded-code b)))

(defun char-not-lessp (character &rest more)
  "Like char>=, but ignores case."
  (apply #'>= (folded-codes character more)))

(defun char-not-lessp/2 (a b) (>= (folded-code a) (folded-code b)))
