// Command kubernetes is a small controller. Its dependencies are a corpus for conformance and benchmarks.
package main

import (
	"context"
	"log"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/client-go/informers"
	"k8s.io/client-go/kubernetes"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

type podReconciler struct {
	client.Client
}

func (reconciler *podReconciler) Reconcile(ctx context.Context, request ctrl.Request) (ctrl.Result, error) {
	var pod corev1.Pod
	if err := reconciler.Get(ctx, request.NamespacedName, &pod); err != nil {
		return ctrl.Result{}, client.IgnoreNotFound(err)
	}
	log.Println(request.Namespace, pod.Name, pod.Kind, pod.GetLabels())
	return ctrl.Result{}, nil
}

func run(ctx context.Context) error {
	config, err := ctrl.GetConfig()
	if err != nil {
		return err
	}
	clientset, err := kubernetes.NewForConfig(config)
	if err != nil {
		return err
	}
	factory := informers.NewSharedInformerFactory(clientset, time.Minute)
	factory.Core().V1().Pods().Informer()
	factory.Start(ctx.Done())

	manager, err := ctrl.NewManager(config, ctrl.Options{})
	if err != nil {
		return err
	}
	reconciler := &podReconciler{Client: manager.GetClient()}
	if err := ctrl.NewControllerManagedBy(manager).For(&corev1.Pod{}).Complete(reconciler); err != nil {
		return err
	}
	return manager.Start(ctx)
}

func main() {
	if err := run(ctrl.SetupSignalHandler()); err != nil {
		log.Fatal(err)
	}
}
