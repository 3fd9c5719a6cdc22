export { StoreScreen as default } from '@/components/store/store-screen';
