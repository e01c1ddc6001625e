;;; Complaining of a form that is badly made.

(defun bad-program (control &rest arguments)
  (error 'simple-program-error :format-control control :format-arguments arguments))
