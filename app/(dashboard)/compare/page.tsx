export { CompareScreen as default } from '@/components/compare/compare-screen';
